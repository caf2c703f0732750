/* The instructions that qemu 7.2 lacks or gets wrong, against values worked out from the manual's definitions. */
#include <math.h>
#include <stdint.h>
#include <string.h>
#include "expect.h"

/* Runs code with a in %g1 and %f0, and b in %g4 and %f2. A single is the low half: %f1 or %f3. */
#define RUN(code, result, a, b)                                                                         \
    ({                                                                                                  \
        static uint64_t io[2];                                                                          \
        io[0] = a, io[1] = b;                                                                           \
        __asm__ volatile("ldx [%0], %%g1; ldx [%0 + 8], %%g4; ldd [%0], %%f0; ldd [%0 + 8], %%f2\n"     \
                         "fzero %%f4\n" code "\n" result                                                \
                         :: "r"(io) : "g1", "g4", "f0", "f1", "f2", "f3", "f4", "f5", "cc", "memory");  \
        io[0];                                                                                          \
    })
#define TO_G1(code, a, b) RUN(code, "stx %%g1, [%0]", a, b)
#define TO_F4(code, a, b) RUN(code, "std %%f4, [%0]", a, b)
#define INTEGERS(name, a, b) TO_G1(name " %%g1, %%g4, %%g1", a, b)
#define BRANCHES(name, a, b) TO_G1(name " %%g1, %%g4, 1f; ba 2f; clr %%g1; 1: mov 1, %%g1; 2:", a, b)
#define COMPARE(name, a, b) TO_G1(name " %%f0, %%f2, %%g1", a, b)
#define DOUBLES(name, a, b) TO_F4(name " %%f0, %%f2, %%f4", a, b)
#define SINGLES(name, a, b) TO_F4(name " %%f1, %%f3, %%f5", a, b)
#define WIDENING(name, a, b) TO_F4(name " %%f1, %%f3, %%f4", a, b)
#define FUSED(name, a, b) TO_F4(name " %%f0, %%f0, %%f2, %%f4", bits(a), bits(b))
#define LEXICAL(a, b) (RUN("flcmpd %%fcc1, %%f0, %%f2", "stx %%fsr, [%0]", bits(a), bits(b)) >> 32 & 3)

static uint64_t bits(double value) {
    uint64_t result;
    memcpy(&result, &value, sizeof result);
    return result;
}

static void test_integers(void) {
    EXPECT(TO_G1("wr %%g0, 0x10, %%ccr; addxc %%g1, %%g4, %%g1", 1, 2), 4);
    EXPECT(TO_G1("wr %%g0, 0x01, %%ccr; addxc %%g1, %%g4, %%g1", 1, 2), 3);
    EXPECT(TO_G1("wr %%g0, 0x10, %%ccr; addxccc %%g1, %%g4, %%g1; rd %%ccr, %%g1", -1, 0), 0x55);
    EXPECT(TO_G1("tst %%g0; addccc %%g1, %%g4, %%g1; rd %%ccr, %%g1", 1ull << 63, 1ull << 63), 0x74);
    EXPECT(TO_G1("wr %%g0, 0x10, %%ccr; subxc %%g1, %%g4, %%g1", 5, 2), 2);
    EXPECT(TO_G1("wr %%g0, 0x10, %%ccr; subxccc %%g1, %%g4, %%g1; rd %%ccr, %%g1", 2, 2), 0x99);
    EXPECT(BRANCHES("cwbe", 0x100000005, 5), 1);
    EXPECT(BRANCHES("cxbe", 0x100000005, 5), 0);
    EXPECT(BRANCHES("cwbl", 0x80000000, 1), 1);
    EXPECT(BRANCHES("cwbgu", 0x80000000, 1), 1);
    EXPECT(BRANCHES("cwbvs", 0x80000000, 1), 1);
    EXPECT(BRANCHES("cxbvs", 0x80000000, 1), 0);
    EXPECT(BRANCHES("cxbpos", 1, 2), 0);
    EXPECT(INTEGERS("umulxhi", -1, -1), -2);
    EXPECT(INTEGERS("xmulx", 0x8000000000000003, 0x7), 0x8000000000000009);
    EXPECT(INTEGERS("xmulxhi", 0x8000000000000003, 0x7), 3);
    EXPECT(TO_G1("lzcnt %%g1, %%g1", 0x100, 0), 55);
    EXPECT(TO_G1("lzcnt %%g1, %%g1", 0, 0), 64);
    EXPECT(TO_G1("movstosw %%f3, %%g1", 0, 0x180000000), 0xffffffff80000000);
    EXPECT(TO_G1("movstouw %%f3, %%g1", 0, 0x180000000), 0x80000000);
    EXPECT(TO_G1("movdtox %%f2, %%g1", 0, 0x180000000), 0x180000000);
    EXPECT(TO_F4("movwtos %%g1, %%f4", 0x712345678, 0), 0x1234567800000000);
    EXPECT(TO_F4("movxtod %%g1, %%f4", 0x712345678, 0), 0x712345678);
}

static void test_lanes(void) {
    uint64_t lanes = 0x7fff8000ffff0001;
    EXPECT(DOUBLES("fpadds16", lanes, 0x0001ffff00010001), 0x7fff800000000002);
    EXPECT(DOUBLES("fpsubs16", lanes, 0xffff000100010002), 0x7fff8000fffeffff);
    EXPECT(DOUBLES("fpadds32", 0x7fffffff80000000, 0x00000001ffffffff), 0x7fffffff80000000);
    EXPECT(SINGLES("fpsubs32s", 0x80000001, 5), 0x80000000);
    EXPECT(DOUBLES("fpadd64", 0xffffffff, 1), 0x100000000);
    EXPECT(DOUBLES("fpsub64", 0x100000000, 1), 0xffffffff);
    EXPECT(DOUBLES("fsll16", lanes, 0x0001000100040013), 0xfffe0000fff00008);
    EXPECT(DOUBLES("fslas16", lanes, 0x0001000100040013), 0x7fff8000fff00008);
    EXPECT(DOUBLES("fsrl16", lanes, 0x0001000100040013), 0x3fff40000fff0000);
    EXPECT(DOUBLES("fsra16", lanes, 0x0001000100040013), 0x3fffc000ffff0000);
    EXPECT(DOUBLES("fsll32", lanes, 0x0000000400000028), 0xfff80000ff000100);
    EXPECT(DOUBLES("fslas32", lanes, 0x0000000400000028), 0x7fffffffff000100);
    EXPECT(DOUBLES("fsrl32", lanes, 0x0000000400000028), 0x07fff80000ffff00);
    EXPECT(DOUBLES("fsra32", lanes, 0x0000000400000028), 0x07fff800ffffff00);
    EXPECT(DOUBLES("fmean16", lanes, 0x7fff800000000002), 0x7fff800000000002);
    EXPECT(DOUBLES("fchksm16", lanes, 0x0001800000020002), 0x8000000100020003);
    EXPECT(COMPARE("pdistn", 0xff00000000000105, 0x0100000000000301), 0xfe + 2 + 4);
    EXPECT(COMPARE("fucmpgt8", 0x8000000000000102, 0x7f00000000000201), 0x81);
    EXPECT(COMPARE("fucmple8", 0x8000000000000102, 0x7f00000000000201), 0x7e);
    EXPECT(COMPARE("fucmpeq8", 0x8000000000000102, 0x7f00000000000201), 0x7c);
    EXPECT(COMPARE("fucmpne8", 0x8000000000000102, 0x7f00000000000201), 0x83);
    EXPECT(TO_F4("cmask8 %%g4; fone %%f2; bshuffle %%f0, %%f2, %%f4", 0x0102030405060708, 0x83), 0x01ffffffffff0708);
    EXPECT(TO_F4("cmask16 %%g4; fone %%f2; bshuffle %%f0, %%f2, %%f4", 0x0102030405060708, 0xa), 0x0102ffff0506ffff);
    EXPECT(TO_F4("cmask32 %%g4; fone %%f2; bshuffle %%f0, %%f2, %%f4", 0x0102030405060708, 1), 0xffffffff05060708);
}

static void test_pixels(void) {
    EXPECT(DOUBLES("fpsub16", 0x0005000000000001, 0x0002000100000002), 0x0003ffff0000ffff);
    EXPECT(DOUBLES("fpsub32", 0x0000000500000000, 0x0000000200000001), 0x00000003ffffffff);
    EXPECT(SINGLES("fpsub16s", 0x00050000, 0x00020001), 0x0003ffff);
    EXPECT(SINGLES("fpsub32s", 5, 2), 3);
    EXPECT(COMPARE("fcmpgt16", 0x0001ffff00020005, 0xffff000100020004), 9);
    EXPECT(COMPARE("fcmple16", 0x0001ffff00020005, 0xffff000100020004), 6);
    EXPECT(COMPARE("fcmpeq16", 0x0001ffff00020005, 0xffff000100020004), 2);
    EXPECT(COMPARE("fcmpne16", 0x0001ffff00020005, 0xffff000100020004), 13);
    EXPECT(COMPARE("fcmpgt32", 0x00000001ffffffff, 0), 2);
    EXPECT(COMPARE("fcmple32", 0x00000001ffffffff, 0), 1);
    EXPECT(COMPARE("fcmpeq32", 0x0000000100000000, 0), 1);
    EXPECT(COMPARE("fcmpne32", 0x0000000100000000, 0), 2);
    EXPECT(TO_F4("fexpand %%f1, %%f4", 0x01ff8002, 0), 0x00100ff008000020);
    EXPECT(WIDENING("fpmerge", 0x01020304, 0xa1a2a3a4), 0x01a102a203a304a4);
    EXPECT(TO_F4("fmul8x16 %%f1, %%f2, %%f4", 0xff800103, 0x0100ff0000800080), 0x00ffff8000010002);
    EXPECT(WIDENING("fmul8x16au", 0xff800100, 0x0200ff00), 0x01fe010000020000);
    EXPECT(WIDENING("fmul8x16al", 0xff800100, 0x0200ff00), 0xff01ff80ffff0000);
    EXPECT(DOUBLES("fmul8ulx16", 0x7fff00ff00800000, 0x7fff800001000100), 0x007fff8100010000);
    EXPECT(WIDENING("fmuld8sux16", 0xff800280, 0x00020003), 0xfffffe0000000600);
    EXPECT(WIDENING("fmuld8ulx16", 0xff800280, 0xfffe0003), 0xffffff0000000180);
    EXPECT(TO_F4("set 0x01f8739a, %%g1; bmask %%g1, %%g0, %%g0; bshuffle %%f0, %%f2, %%f4", 0x0001020304050607,
                 0x08090a0b0c0d0e0f), 0x00010f080703090a);
    EXPECT(INTEGERS("array8", 0x7ffull << 11, 0), 0x1e3);
    EXPECT(INTEGERS("array8", 0x7ffull << 33, 1), 0x41e0c);
    EXPECT(INTEGERS("array16", 0x1ffull << 55, 2), 0x1e1e010 << 1);
    EXPECT(INTEGERS("array32", -1, 5), 0x7fffffffull << 2);
    EXPECT(INTEGERS("edge8", 3, 16), 0x1f);
    EXPECT(INTEGERS("edge8n", 3, 5), 0x1c);
    EXPECT(INTEGERS("edge8l", 3, 5), 0x38);
    EXPECT(INTEGERS("edge8", 5, 3), 0);
    EXPECT(INTEGERS("edge16", 2, 4), 6);
    EXPECT(INTEGERS("edge16ln", 2, 8), 14);
    EXPECT(INTEGERS("edge32", 4, 8), 1);
    EXPECT(INTEGERS("edge32l", 0, 0), 1);
    EXPECT(TO_G1("edge8 %%g1, %%g4, %%g0; rd %%ccr, %%g1", 3, 5), 0x99);
}

static uint64_t block[4] __attribute__((aligned(64)));

/* Runs code with the address of the block in %g1, and returns one of its words. */
#define STORED(code, b, index) (memset(block, 0, sizeof block), TO_G1(code, (uintptr_t) block, b), block[index])

static void test_memory(void) {
    uint64_t bytes = 0x01020304050607c1;
    EXPECT(STORED("stda %%f2, [%%g1 + %%g4] 0xc0", bytes, 0), 0x01020000000000c1);
    EXPECT(STORED("stda %%f2, [%%g1 + %%g4] 0xc2", bytes, 0), 0x00000000000007c1);
    EXPECT(STORED("stda %%f2, [%%g1 + %%g4] 0xc4", bytes, 0), 0x00000000050607c1);
    EXPECT(STORED("stda %%f2, [%%g1 + %%g4] 0xc8", bytes, 0), 0xc100000000000201);
    EXPECT(STORED("stxa %%g4, [%%g1] 0xe2", bytes, 0), bytes);
    EXPECT(STORED("std %%f2, [%%g1 + 4]", bytes, 1), 0x050607c100000000);
    EXPECT(STORED("stq %%f0, [%%g1 + 8]", bytes, 2), bytes);
    EXPECT(STORED("stqa %%f0, [%%g1] 0x88", bytes, 0), 0xc107060504030201);
    EXPECT(STORED("stx %%g4, [%%g1 + 8]; ldd [%%g1 + 12], %%f4; std %%f4, [%%g1]", bytes, 0), 0x050607c100000000);
    EXPECT(STORED("stx %%g4, [%%g1 + 8]; ldqa [%%g1] 0x88, %%f0; std %%f0, [%%g1]", bytes, 0), 0xc107060504030201);
    EXPECT(STORED("stx %%g4, [%%g1 + 8]; mov %%g1, %%g4; ldda [%%g4] 0xe2, %%g0; stx %%g1, [%%g4]", bytes, 0), bytes);
}

/* Runs code with no exception accrued, and returns fcc0, aexc and cexc. */
#define STATUS(code, a, b) (RUN("stx %%g0, [%0]; ldx [%0], %%fsr;" code, "stx %%fsr, [%0]", a, b) & 0xfff)

static void test_quads(void) {
    EXPECT(TO_F4("fdtoq %%f2, %%f0; fmovd %%f0, %%f4", 0, bits(-1.5)), 0xbfff800000000000);
    EXPECT(TO_F4("fstoq %%f3, %%f0; fmovd %%f0, %%f4", 0, 0x40400000), 0x4000800000000000);
    EXPECT(STATUS("fstoq %%f3, %%f0", 0, 0x7f800001), 0x210);
    EXPECT(STATUS("fstod %%f3, %%f0", 0, 0x7f800001), 0x210);
    EXPECT(STATUS("fcmpq %%f0, %%f0", 0x3fff000000000000, 0), 0);
    EXPECT(STATUS("fcmpq %%f0, %%f0", 0x7fff800000000000, 0), 0xc00);
    EXPECT(STATUS("fcmpeq %%f0, %%f0", 0x7fff800000000000, 0), 0xe10);
}

static void test_floats(void) {
    EXPECT(FUSED("fmaddd", 3, 1), bits(10));
    EXPECT(FUSED("fmsubd", 3, 1), bits(8));
    EXPECT(FUSED("fnmaddd", 3, 1), bits(-10));
    EXPECT(FUSED("fnmsubd", 3, 1), bits(-8));
    EXPECT(FUSED("fmsubd", 1 + 0x1p-52, 1 + 0x1p-51), bits(0x1p-104));
    EXPECT(TO_F4("fmadds %%f1, %%f1, %%f3, %%f5", 0x40400000, 0x3f800000), 0x41200000);
    EXPECT(DOUBLES("fnaddd", bits(1), bits(2)), bits(-3));
    EXPECT(DOUBLES("fnmuld", bits(3), bits(2)), bits(-6));
    EXPECT(DOUBLES("fnmuld", 0x7ff8000000000001, bits(2)), 0x7ff8000000000001);
    EXPECT(WIDENING("fnsmuld", 0x40400000, 0x40000000), bits(-6));
    EXPECT(DOUBLES("fhaddd", bits(0x1p1023), bits(0x1p1023)), bits(0x1p1023));
    EXPECT(DOUBLES("fhsubd", bits(1), bits(2)), bits(-0.5));
    EXPECT(DOUBLES("fnhaddd", bits(1), bits(2)), bits(-1.5));
    EXPECT(DOUBLES("faddd", 0x7ff8000000000002, 0xfff8000000000001), 0xfff8000000000001);
    EXPECT(DOUBLES("faddd", 0x7ff0000000000002, 0xfff8000000000003), 0x7ff8000000000002);
    EXPECT(DOUBLES("fsubd", 0x7ff0000000000002, 0xfff0000000000001), 0xfff8000000000001);
    EXPECT(TO_F4("fdtoi %%f0, %%f5", 0x7ff8000000000000, 0), 0x7fffffff);
    EXPECT(TO_F4("fdtoi %%f0, %%f5", 0xfff8000000000000, 0), 0x80000000);
    EXPECT(TO_F4("fstox %%f1, %%f4", 0xff800001, 0), 0x8000000000000000);
    EXPECT(TO_F4("fqtox %%f0, %%f4", 0xffff800000000000, 0), 0x8000000000000000);
    EXPECT(LEXICAL(1, 1), 0);
    EXPECT(LEXICAL(-0.0, 0.0), 1);
    EXPECT(LEXICAL(NAN, 1), 2);
    EXPECT(LEXICAL(1, NAN), 3);
    EXPECT(TO_F4("siam 6; faddd %%f0, %%f2, %%f4; siam 0", bits(1), bits(0x1p-60)), bits(1 + 0x1p-52));
    EXPECT(TO_F4("siam 2; faddd %%f0, %%f2, %%f4; siam 0", bits(1), bits(0x1p-60)), bits(1));
}

int main(void) {
    test_integers();
    test_lanes();
    test_pixels();
    test_memory();
    test_quads();
    test_floats();
    puts("done");
}
