/* Pointer chasing in a heap of several megabytes: shortest paths with a pairing heap, and a balanced tree. */
#include "workload.h"

enum { PLACES = 20000, ROADS_PER_PLACE = 4, KEYS = 60000, UNREACHED = 0x7fffffff };

struct road {
    struct place *to;
    struct road *next;
    int length;
};

struct place {
    struct road *roads;
    int distance;
};

struct candidate {
    struct candidate *child, *sibling;
    struct place *place;
    int distance;
};

struct node {
    struct node *side[2];
    int key, height, count;
};

static struct candidate *meld(struct candidate *a, struct candidate *b) {
    if (!a || !b) return a ? a : b;
    struct candidate *top = b->distance < a->distance ? b : a, *other = top == a ? b : a;
    other->sibling = top->child;
    top->child = other;
    return top;
}

static struct candidate *push(struct candidate *heap, struct place *place, int distance) {
    struct candidate *fresh = allocate(sizeof *fresh);
    *fresh = (struct candidate){NULL, NULL, place, distance};
    place->distance = distance;
    return meld(heap, fresh);
}

static struct candidate *pop(struct candidate *heap) {
    struct candidate *pairs = NULL, *rest = heap->child, *result = NULL;
    free(heap);
    while (rest) {
        struct candidate *a = rest, *b = a->sibling;
        rest = b ? b->sibling : NULL;
        a = meld(a, b);
        a->sibling = pairs;
        pairs = a;
    }
    while (pairs) {
        struct candidate *next = pairs->sibling;
        result = meld(result, pairs);
        pairs = next;
    }
    return result;
}

static void find_distances(struct place **places, struct place *start) {
    for (int i = 0; i < PLACES; i++) places[i]->distance = UNREACHED;
    for (struct candidate *heap = push(NULL, start, 0); heap;) {
        struct place *here = heap->place;
        int distance = heap->distance;
        heap = pop(heap);
        if (distance > here->distance) continue;
        for (struct road *road = here->roads; road; road = road->next)
            if (distance + road->length < road->to->distance) heap = push(heap, road->to, distance + road->length);
    }
}

static int height(const struct node *tree) { return tree ? tree->height : 0; }

static struct node *measured(struct node *tree) {
    int left = height(tree->side[0]), right = height(tree->side[1]);
    tree->height = 1 + (left > right ? left : right);
    return tree;
}

static struct node *lift(struct node *tree, int side) {
    struct node *top = tree->side[side];
    tree->side[side] = top->side[!side];
    top->side[!side] = measured(tree);
    return measured(top);
}

static struct node *balanced(struct node *tree) {
    int lean = height(tree->side[1]) - height(tree->side[0]), side = lean > 0;
    if (abs(lean) < 2) return measured(tree);
    struct node *tall = tree->side[side];
    if (height(tall->side[!side]) > height(tall->side[side])) tree->side[side] = lift(tall, !side);
    return lift(tree, side);
}

static struct node *insert(struct node *tree, int key) {
    if (!tree) {
        tree = allocate(sizeof *tree);
        *tree = (struct node){{NULL, NULL}, key, 1, 0};
    }
    if (key == tree->key) tree->count++;
    else tree->side[key > tree->key] = insert(tree->side[key > tree->key], key);
    return balanced(tree);
}

static int count_of(const struct node *tree, int key) {
    while (tree && tree->key != key) tree = tree->side[key > tree->key];
    return tree ? tree->count : 0;
}

/* Frees the tree in key order. */
static uint32_t consume(struct node *tree, uint32_t checksum) {
    if (!tree) return checksum;
    checksum = consume(tree->side[1], mix(consume(tree->side[0], checksum), tree->key * tree->count));
    free(tree);
    return checksum;
}

int main(int argc, char **argv) {
    static struct place *places[PLACES];
    for (int i = 0; i < PLACES; i++) (places[i] = allocate(sizeof **places))->roads = NULL;
    for (int i = 0; i < PLACES * ROADS_PER_PLACE; i++) {
        struct place *from = places[next_random() % PLACES];
        struct road *road = allocate(sizeof *road);
        road->to = places[next_random() % PLACES];
        road->length = 1 + next_random() % 5000;
        road->next = from->roads;
        from->roads = road;
    }

    uint32_t checksum = 0, found = 0;
    for (int round = size_argument(argc, argv); round > 0; round--) {
        struct node *tree = NULL;
        find_distances(places, places[next_random() % PLACES]);
        for (int i = 0; i < PLACES; i++) tree = insert(tree, places[i]->distance % KEYS);
        for (int i = 0; i < KEYS; i++) found += count_of(tree, next_random() % KEYS);
        checksum = consume(tree, checksum);
    }
    printf("%u found, checksum %08x\n", found, checksum);
    return 0;
}
