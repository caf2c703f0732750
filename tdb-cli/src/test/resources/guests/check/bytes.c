/* Bytes that are tested and then stored, in blocks of every small size. Alpha does both through the word around them. */
#define _GNU_SOURCE
#include <ctype.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define APART __attribute__((noipa))

struct flags {
    char tag;
    unsigned char low : 3, high : 4;
    short count;
};

static unsigned sum;

APART static void note(int value) { sum = sum * 31 + value; }

APART static void chop(char *text, int length) {
    if (text[length - 1] == 'b') text[length - 1] = 0;
}

APART static void raise_case(char *text) {
    for (; *text; text++)
        if (*text >= 'a' && *text <= 'z') *text -= 32;
}

APART static void replace(char *text, char old, char fresh) {
    for (; *text; text++) {
        if (*text == old) *text = fresh;
        else if (*text == fresh) *text = old;
        else if (isdigit((unsigned char)*text)) note(*text), *text = '#';
    }
}

APART static void reverse(char *text, int length) {
    for (char *end = text + length - 1; text < end; text++, end--) {
        char kept = *text;
        if (kept != *end) *text = *end, *end = kept;
    }
}

APART static void squeeze(char *text) {
    char *to = text;
    do {
        if (*text != ' ') *to++ = *text;
    } while (*text++);
}

APART static void carry(unsigned char *digits, int length) {
    while (length-- > 0 && ++digits[length] % 4 == 0) digits[length] |= 1;
}

APART static void saturate(short *values, int count) {
    for (int i = 0; i < count; i++) {
        if (values[i] > 3) values[i] = 3;
        else if (values[i] & 1) values[i] <<= 1;
    }
}

APART static void mark(struct flags *flags) {
    if (flags->tag) flags->low = 5, flags->tag = 0;
    if (flags->low) flags->high = flags->low;
    note(flags->high);
}

static void library(char *text) {
    char *copy = strdup(text), *rest = copy, *word;
    for (word = strtok(copy, " /"); word; word = strtok(NULL, " /")) note(*word);
    strcpy(copy, text);
    while ((word = strsep(&rest, "b/"))) note(*word);
    note(*dirname(strcpy(copy, text)));
    note(*basename(strcpy(copy, text)));
    memfrob(copy, strlen(text));
    note(memccpy(copy, text, '/', strlen(text)) != NULL);
    note(strtol(text, NULL, 16) + strxfrm(copy, text, strlen(text) + 1) + sscanf(text, "%[a-c ]", copy));
    free(copy);
}

int main(void) {
    for (int length = 1; length <= 17; length++) {
        char *text = strndup("ab c/1ab/ 22bab b", length);
        short *values = malloc(length * sizeof *values);
        struct flags *flags = malloc(sizeof *flags);
        library(text);
        replace(text, 'a', 'b');
        reverse(text, length);
        chop(text, length);
        raise_case(text);
        squeeze(text);
        carry((unsigned char *)text, length);
        for (int i = 0; i < length; i++) values[i] = i, note(text[i]);
        saturate(values, length);
        flags->tag = 1;
        mark(flags);
        note(values[length - 1]);
        free(flags), free(values), free(text);
    }
    puts(sum ? "done" : "zero");
}
