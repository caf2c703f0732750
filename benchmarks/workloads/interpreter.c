/* A Forth-like language: compiles a script to bytecode and runs it in one large switch. */
#include "workload.h"

#define PRIMITIVES(X)                                                                                              \
    X(ADD, "+") X(SUB, "-") X(MUL, "*") X(DIV, "/") X(MOD, "mod") X(AND, "and") X(OR, "or") X(XOR, "xor")         \
    X(SHL, "<<") X(SHR, ">>") X(MIN, "min") X(MAX, "max") X(EQ, "=") X(NE, "<>") X(LT, "<") X(GT, ">") X(LE, "<=") \
    X(GE, ">=") X(ZERO, "0=") X(NEGATE, "negate") X(INVERT, "invert") X(ABS, "abs") X(INC, "1+") X(DEC, "1-")     \
    X(DOUBLE, "2*") X(HALVE, "2/") X(DUP, "dup") X(DROP, "drop") X(SWAP, "swap") X(OVER, "over") X(ROT, "rot")    \
    X(NIP, "nip") X(TUCK, "tuck") X(DUP2, "2dup") X(DROP2, "2drop") X(FETCH, "@") X(STORE, "!") X(ADD_TO, "+!")   \
    X(BYTE_FETCH, "c@") X(BYTE_STORE, "c!") X(FILL, "fill") X(TO_R, ">r") X(FROM_R, "r>") X(I, "i") X(J, "j")     \
    X(RANDOM, "random") X(EMIT, ".") X(EXIT, "exit")
#define AS_OPCODE(opcode, name) OP_##opcode,
#define AS_NAME(opcode, name) name,

enum { PRIMITIVES(AS_OPCODE) PRIMITIVE_COUNT, OP_BYTE, OP_LITERAL, OP_CALL, OP_JUMP, OP_UNLESS, OP_DO, OP_LOOP };
static const char *const primitive_names[] = {PRIMITIVES(AS_NAME)};

static char script[] =
    ": fib dup 2 < if exit then dup 1- fib swap 2 - fib + ; "
    ": gcd begin dup while tuck mod repeat drop ; "
    ": gcds 0 1500 0 do random random gcd max loop ; "
    ": strike dup 2* begin dup 12000 < while 0 over c! over + repeat 2drop ; "
    ": primes 0 12000 1 fill 0 12000 2 do i c@ if i strike 1+ then loop ; "
    ": collatz 0 swap begin dup 1 <> while dup 1 and if 3 * 1+ else 2/ then swap 1+ swap repeat drop ; "
    ": longest 0 400 1 do i collatz max loop ; "
    ": shuffle 1500 0 do random i ! loop ; "
    ": exchange 2dup @ >r @ swap ! r> swap ! ; "
    ": split dup @ 2000 ! >r dup r> dup >r swap do i @ 2000 @ <= if dup i exchange 1+ then loop dup r> exchange ; "
    ": sort 2dup >= if 2drop exit then 2dup split rot over 1- sort 1+ swap sort ; "
    ": digest 0 1500 0 do dup 5 << swap 27 >> or i @ xor invert loop ; "
    ": product 0 2001 ! 60 0 do 60 0 do i @ j @ - abs 99 min negate 2001 +! loop loop 2001 @ ; "
    ": bits 0 swap begin dup 0= 0= while dup 1- and swap 1+ swap repeat drop ; "
    ": odd 0 1000 0 do i 7 / random bits nip 2 mod 0 > - loop ; "
    ": main 19 fib . gcds . primes . longest . shuffle 0 1499 sort digest . product . odd . ;";

static unsigned char code[4096], bytes[16384];
static int32_t cells[4096];
static int code_size;
static uint32_t checksum;

static void patch(int at, int value) { code[at] = value >> 8, code[at + 1] = value; }

/* Emits an instruction with a 16-bit operand, and returns where that operand is. */
static int emit(int opcode, int operand) {
    code[code_size] = opcode;
    patch(code_size + 1, operand);
    code_size += 3;
    return code_size - 2;
}

static int find(const char *const *names, int count, const char *name) {
    while (--count >= 0 && strcmp(names[count], name) != 0) {}
    return count;
}

/* Returns the address of the last word defined. */
static int compile(char *source) {
    const char *names[64];
    int addresses[64], words = 0, open[16], depth = 0, index;
    for (char *token = strtok(source, " "); token; token = strtok(NULL, " ")) {
        if (!strcmp(token, ":")) names[words] = strtok(NULL, " "), addresses[words++] = code_size;
        else if (!strcmp(token, ";")) code[code_size++] = OP_EXIT;
        else if (!strcmp(token, "if") || !strcmp(token, "while")) open[depth++] = emit(OP_UNLESS, 0);
        else if (!strcmp(token, "else")) patch(open[depth - 1], code_size + 3), open[depth - 1] = emit(OP_JUMP, 0);
        else if (!strcmp(token, "then")) patch(open[--depth], code_size);
        else if (!strcmp(token, "begin")) open[depth++] = code_size;
        else if (!strcmp(token, "repeat")) depth -= 2, emit(OP_JUMP, open[depth]), patch(open[depth + 1], code_size);
        else if (!strcmp(token, "do")) code[code_size++] = OP_DO, open[depth++] = code_size;
        else if (!strcmp(token, "loop")) emit(OP_LOOP, open[--depth]);
        else if ((index = find(primitive_names, PRIMITIVE_COUNT, token)) >= 0) code[code_size++] = index;
        else if ((index = find(names, words, token)) >= 0) emit(OP_CALL, addresses[index]);
        else if (atoi(token) < 256) code[code_size++] = OP_BYTE, code[code_size++] = atoi(token);
        else emit(OP_LITERAL, atoi(token));
    }
    return addresses[words - 1];
}

#define BINARY(expression) a = sp[-1], b = sp[0], *--sp = (expression); break
#define OPERAND (pc[0] << 8 | pc[1])

static void execute(int entry) {
    int32_t stack[1024], returns[1024], *sp = stack, *rp = returns, a, b;
    for (const unsigned char *pc = code + entry;;) {
        switch (*pc++) {
        case OP_ADD: BINARY(a + b);
        case OP_SUB: BINARY(a - b);
        case OP_MUL: BINARY(a * b);
        case OP_DIV: BINARY(a / b);
        case OP_MOD: BINARY(a % b);
        case OP_AND: BINARY(a & b);
        case OP_OR: BINARY(a | b);
        case OP_XOR: BINARY(a ^ b);
        case OP_SHL: BINARY((uint32_t)a << b);
        case OP_SHR: BINARY((uint32_t)a >> b);
        case OP_MIN: BINARY(a < b ? a : b);
        case OP_MAX: BINARY(a > b ? a : b);
        case OP_EQ: BINARY(-(a == b));
        case OP_NE: BINARY(-(a != b));
        case OP_LT: BINARY(-(a < b));
        case OP_GT: BINARY(-(a > b));
        case OP_LE: BINARY(-(a <= b));
        case OP_GE: BINARY(-(a >= b));
        case OP_NIP: BINARY(b);
        case OP_ZERO: *sp = -!*sp; break;
        case OP_NEGATE: *sp = -*sp; break;
        case OP_INVERT: *sp = ~*sp; break;
        case OP_ABS: *sp = abs(*sp); break;
        case OP_INC: ++*sp; break;
        case OP_DEC: --*sp; break;
        case OP_DOUBLE: *sp *= 2; break;
        case OP_HALVE: *sp >>= 1; break;
        case OP_DUP: sp[1] = sp[0], sp++; break;
        case OP_DROP: sp--; break;
        case OP_SWAP: a = sp[0], sp[0] = sp[-1], sp[-1] = a; break;
        case OP_OVER: sp[1] = sp[-1], sp++; break;
        case OP_ROT: a = sp[-2], sp[-2] = sp[-1], sp[-1] = sp[0], sp[0] = a; break;
        case OP_TUCK: sp[1] = sp[0], sp[0] = sp[-1], sp[-1] = sp[1], sp++; break;
        case OP_DUP2: sp[1] = sp[-1], sp[2] = sp[0], sp += 2; break;
        case OP_DROP2: sp -= 2; break;
        case OP_FETCH: *sp = cells[*sp]; break;
        case OP_STORE: cells[sp[0]] = sp[-1], sp -= 2; break;
        case OP_ADD_TO: cells[sp[0]] += sp[-1], sp -= 2; break;
        case OP_BYTE_FETCH: *sp = bytes[*sp]; break;
        case OP_BYTE_STORE: bytes[sp[0]] = sp[-1], sp -= 2; break;
        case OP_FILL: memset(bytes + sp[-2], sp[0], sp[-1]), sp -= 3; break;
        case OP_TO_R: *++rp = *sp--; break;
        case OP_FROM_R: *++sp = *rp--; break;
        case OP_I: *++sp = rp[0]; break;
        case OP_J: *++sp = rp[-2]; break;
        case OP_RANDOM: *++sp = next_random() >> 12; break;
        case OP_EMIT: checksum = mix(checksum, *sp--); break;
        case OP_BYTE: *++sp = *pc++; break;
        case OP_LITERAL: *++sp = OPERAND, pc += 2; break;
        case OP_CALL: *++rp = pc + 2 - code, pc = code + OPERAND; break;
        case OP_JUMP: pc = code + OPERAND; break;
        case OP_UNLESS: pc = *sp-- ? pc + 2 : code + OPERAND; break;
        case OP_DO: rp[1] = sp[-1], rp[2] = sp[0], rp += 2, sp -= 2; break;
        case OP_LOOP:
            if (++rp[0] < rp[-1]) pc = code + OPERAND;
            else rp -= 2, pc += 2;
            break;
        case OP_EXIT:
            if (rp == returns && sp != stack) fail("the script left values on the stack");
            if (rp == returns) return;
            pc = code + *rp--;
            break;
        default: fail("bad opcode");
        }
    }
}

int main(int argc, char **argv) {
    int entry = compile(script);
    for (int round = size_argument(argc, argv); round > 0; round--) execute(entry);
    printf("%d bytes of code, checksum %08x\n", code_size, checksum);
    return 0;
}
