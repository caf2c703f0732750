/* Block-sorting compression and back: Burrows-Wheeler transform, move-to-front, and an adaptive range coder. */
#include "workload.h"

enum { BLOCK = 100000, SMALL_RANGE = 10, PROBABILITY_BITS = 12 };

/* The block twice over, so that a rotation is a plain run of bytes. */
static unsigned char doubled[2 * BLOCK];
static int32_t rotations[BLOCK];

static int rotation_is_greater(int32_t a, int32_t b, int depth) {
    while (depth < BLOCK && doubled[a + depth] == doubled[b + depth]) depth++;
    return depth < BLOCK && doubled[a + depth] > doubled[b + depth];
}

static void swap(int32_t *a, int32_t *b) {
    int32_t kept = *a;
    *a = *b;
    *b = kept;
}

/* Three-way radix quicksort of rotations that agree on their first `depth` bytes. */
static void sort_rotations(int32_t *range, int count, int depth) {
    while (count > SMALL_RANGE && depth < BLOCK) {
        int pivot = doubled[range[count / 2] + depth], less = 0, greater = count;
        for (int i = 0; i < greater;) {
            int byte = doubled[range[i] + depth];
            if (byte < pivot) swap(&range[less++], &range[i++]);
            else if (byte > pivot) swap(&range[i], &range[--greater]);
            else i++;
        }
        sort_rotations(range, less, depth);
        sort_rotations(range + greater, count - greater, depth);
        range += less;
        count = greater - less;
        depth++;
    }
    for (int i = 1; i < count; i++)
        for (int j = i; j > 0 && rotation_is_greater(range[j - 1], range[j], depth); j--) swap(&range[j - 1], &range[j]);
}

/* Returns the row that holds the block itself. */
static int transform(const unsigned char *block, unsigned char *last) {
    int origin = 0;
    memcpy(doubled, block, BLOCK);
    memcpy(doubled + BLOCK, block, BLOCK);
    for (int i = 0; i < BLOCK; i++) rotations[i] = i;
    sort_rotations(rotations, BLOCK, 0);
    for (int i = 0; i < BLOCK; i++) {
        last[i] = doubled[rotations[i] + BLOCK - 1];
        if (rotations[i] == 0) origin = i;
    }
    return origin;
}

static void untransform(const unsigned char *last, int origin, unsigned char *block) {
    int starts[257] = {0};
    for (int i = 0; i < BLOCK; i++) starts[last[i] + 1]++;
    for (int i = 0; i < 256; i++) starts[i + 1] += starts[i];
    for (int i = 0; i < BLOCK; i++) rotations[starts[last[i]]++] = i;
    for (int i = 0, row = rotations[origin]; i < BLOCK; i++, row = rotations[row]) block[i] = last[row];
}

static void move_to_front(unsigned char *data, int undo) {
    unsigned char order[256];
    for (int i = 0; i < 256; i++) order[i] = i;
    for (int i = 0; i < BLOCK; i++) {
        int rank = undo ? data[i] : 0;
        while (!undo && order[rank] != data[i]) rank++;
        unsigned char byte = order[rank];
        data[i] = undo ? byte : rank;
        for (; rank > 0; rank--) order[rank] = order[rank - 1];
        order[0] = byte;
    }
}

struct coder {
    uint32_t low, high, window;
    unsigned char *stream;
    int decoding;
    uint16_t is_zero[4], tree[256];
};

/* Writes the bit, or ignores it and reads one; either way the model learns from it. */
static int code_bit(struct coder *c, uint16_t *probability, int bit) {
    uint32_t middle = c->low + ((c->high - c->low) >> PROBABILITY_BITS) * *probability;
    if (c->decoding) bit = c->window <= middle;
    if (bit) {
        c->high = middle;
        *probability += ((1 << PROBABILITY_BITS) - *probability) >> 5;
    } else {
        c->low = middle + 1;
        *probability -= *probability >> 5;
    }
    while ((c->low ^ c->high) >> 24 == 0) {
        if (c->decoding) c->window = c->window << 8 | *c->stream++;
        else *c->stream++ = c->low >> 24;
        c->low <<= 8;
        c->high = c->high << 8 | 255;
    }
    return bit;
}

/* Returns the length of the coded stream. */
static int code_block(unsigned char *ranks, unsigned char *stream, int decoding) {
    struct coder c = {0, 0xffffffff, 0, stream, decoding};
    for (int i = 0; i < 256; i++) c.tree[i] = c.is_zero[i % 4] = 1 << (PROBABILITY_BITS - 1);
    for (int i = 0; decoding && i < 4; i++) c.window = c.window << 8 | *c.stream++;
    for (int i = 0, history = 0; i < BLOCK; i++) {
        int zero = code_bit(&c, &c.is_zero[history], ranks[i] == 0), node = 1;
        for (int bit = 7; !zero && bit >= 0; bit--) node = 2 * node + code_bit(&c, &c.tree[node], ranks[i] >> bit & 1);
        ranks[i] = zero ? 0 : node & 255;
        history = (2 * history + zero) & 3;
    }
    for (int shift = 24; !decoding && shift >= 0; shift -= 8) *c.stream++ = c.low >> shift;
    return c.stream - stream;
}

int main(int argc, char **argv) {
    static unsigned char block[BLOCK], work[BLOCK], packed[2 * BLOCK], unpacked[BLOCK];
    int blocks = size_argument(argc, argv);
    uint32_t checksum = 0, total = 0;
    for (int i = 0; i < blocks; i++) {
        make_text((char *)block, BLOCK);
        int origin = transform(block, work);
        move_to_front(work, 0);
        int length = code_block(work, packed, 0);
        for (int j = 0; j < length; j++) checksum = mix(checksum, packed[j]);
        total += length;

        memset(work, 0, BLOCK);
        code_block(work, packed, 1);
        move_to_front(work, 1);
        untransform(work, origin, unpacked);
        if (memcmp(block, unpacked, BLOCK) != 0) fail("the block did not survive");
    }
    printf("%d blocks packed into %u bytes, checksum %08x\n", blocks, total, checksum);
    return 0;
}
