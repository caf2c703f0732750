/* A ray tracer: singles and doubles, comparisons, conversions, and the mathematical library. */
#include <math.h>
#include "workload.h"

enum { SIDE = 48, BALLS = 12, BOUNCES = 3 };

typedef struct { float x, y, z; } Vector;

static Vector centres[BALLS];

static float dot(Vector a, Vector b) { return a.x * b.x + a.y * b.y + a.z * b.z; }

static Vector along(Vector from, Vector way, float far) {
    return (Vector){from.x + way.x * far, from.y + way.y * far, from.z + way.z * far};
}

static Vector unit(Vector a) { return along((Vector){0, 0, 0}, a, 1 / sqrtf(dot(a, a))); }

static double trace(Vector from, Vector way, int bounces) {
    float nearest = 1e9f;
    int struck = -1;
    for (int i = 0; i < BALLS; i++) {
        Vector to = along(centres[i], from, -1);
        float middle = dot(to, way), inside = middle * middle - dot(to, to) + 1;
        if (inside > 0 && middle - sqrtf(inside) > 0.01f && middle - sqrtf(inside) < nearest) {
            nearest = middle - sqrtf(inside);
            struck = i;
        }
    }
    if (struck < 0) return 0.5 + 0.25 * sin(8 * atan2(way.y, way.x)) * cos(5.0 * way.z);
    Vector point = along(from, way, nearest), normal = unit(along(point, centres[struck], -1));
    Vector onwards = along(way, normal, -2 * dot(way, normal));
    double light = pow(fmax(0.1, onwards.y), 4) + 0.3 * fabs(normal.y);
    return exp(-0.02 * nearest) * (light + (bounces ? 0.5 * trace(point, onwards, bounces - 1) : 0));
}

int main(int argc, char **argv) {
    int frames = size_argument(argc, argv);
    double brightness = 0;
    for (int frame = 0; frame < frames; frame++) {
        for (int i = 0; i < BALLS; i++) centres[i] = (Vector){4 * cos(i + frame * 0.1), 3 * sin(2.0 * i), 9 + i % 4};
        for (int pixel = 0; pixel < SIDE * SIDE; pixel++) {
            Vector way = {pixel % SIDE - SIDE / 2 + 0.5f, pixel / SIDE - SIDE / 2 + 0.5f, SIDE};
            brightness += log1p(trace((Vector){0, 0, 0}, unit(way), BOUNCES));
        }
    }
    printf("brightness %.3f\n", brightness / frames / (SIDE * SIDE));
    return 0;
}
