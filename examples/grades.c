/* Counts a million exam scores by course, then crashes while it prints them. The crash is far from its cause. */
#include <stdio.h>

struct course {
    const char *name;
    long tens[10]; /* how many scores were 0 to 9, 10 to 19, and so on */
    struct course *next;
};

static struct course physics = {"physics"};
static struct course history = {"history", .next = &physics};
static struct course algebra = {"algebra", .next = &history};

/* The sum of four questions, each worth 0 to 25 points. */
static int next_score(void) {
    static unsigned seed = 7;
    int score = 0;
    for (int question = 0; question < 4; question++) {
        seed = seed * 1103515245 + 12345;
        score += (seed >> 16) % 26;
    }
    return score;
}

static void count(struct course *course, int score) {
    course->tens[score / 10]++;
}

static void report(const struct course *course) {
    printf("%s: %ld in the nineties\n", course->name, course->tens[9]);
    if (course->next)
        report(course->next);
}

int main(void) {
    struct course *courses[] = {&algebra, &history, &physics};
    setlinebuf(stdout);
    for (int student = 0; student < 1000000; student++)
        count(courses[student % 3], next_score());
    report(&algebra);
    return 0;
}
