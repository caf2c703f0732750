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
    test_floats();
    puts("done");
}
