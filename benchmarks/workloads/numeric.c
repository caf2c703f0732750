/* Floating point: gravity among bodies, a linear system, Fourier transforms, and heat flow in single precision. */
#include <math.h>

#include "workload.h"

enum { BODIES = 48, ORDER = 80, SAMPLES = 4096, GRID = 96 };

static double uniform(void) { return (int)(next_random() >> 8) / 8388608.0 - 1; }

/* Returns the kinetic energy after some steps. */
static double orbit(void) {
    static double position[BODIES][3], velocity[BODIES][3];
    for (int i = 0; i < BODIES; i++)
        for (int k = 0; k < 3; k++) position[i][k] = uniform(), velocity[i][k] = 0;
    for (int step = 0; step < 20; step++) {
        for (int i = 0; i < BODIES; i++) {
            for (int j = 0; j < i; j++) {
                double apart[3], square = 0.01;
                for (int k = 0; k < 3; k++) apart[k] = position[j][k] - position[i][k], square += apart[k] * apart[k];
                double pull = 0.001 / (square * sqrt(square));
                for (int k = 0; k < 3; k++) velocity[i][k] += apart[k] * pull, velocity[j][k] -= apart[k] * pull;
            }
        }
        for (int i = 0; i < BODIES; i++)
            for (int k = 0; k < 3; k++) position[i][k] += 0.01 * velocity[i][k];
    }
    double energy = 0;
    for (int i = 0; i < BODIES; i++)
        for (int k = 0; k < 3; k++) energy += velocity[i][k] * velocity[i][k] / 2;
    return energy;
}

/* Gaussian elimination with partial pivoting. Returns the logarithm of the solution's 1-norm. */
static double solve(void) {
    static double storage[ORDER][ORDER + 1];
    double *row[ORDER], x[ORDER], norm = 0;
    for (int i = 0; i < ORDER; i++) {
        row[i] = storage[i];
        for (int j = 0; j <= ORDER; j++) row[i][j] = uniform();
    }
    for (int k = 0; k < ORDER; k++) {
        int best = k;
        for (int i = k + 1; i < ORDER; i++)
            if (fabs(row[i][k]) > fabs(row[best][k])) best = i;
        double *pivot = row[best];
        row[best] = row[k];
        row[k] = pivot;
        for (int i = k + 1; i < ORDER; i++) {
            double factor = row[i][k] / pivot[k];
            for (int j = k + 1; j <= ORDER; j++) row[i][j] -= factor * pivot[j];
        }
    }
    for (int i = ORDER - 1; i >= 0; i--) {
        x[i] = row[i][ORDER];
        for (int j = i + 1; j < ORDER; j++) x[i] -= row[i][j] * x[j];
        x[i] /= row[i][i];
        norm += fabs(x[i]);
    }
    return log(norm);
}

static void fourier(double *re, double *im) {
    for (int i = 1, j = 0; i < SAMPLES; i++) {
        int bit = SAMPLES / 2;
        for (; j & bit; bit /= 2) j ^= bit;
        j ^= bit;
        if (i >= j) continue;
        double kept_re = re[i], kept_im = im[i];
        re[i] = re[j], im[i] = im[j];
        re[j] = kept_re, im[j] = kept_im;
    }
    for (int half = 1; half < SAMPLES; half *= 2) {
        for (int k = 0; k < half; k++) {
            double c = cos(M_PI * k / half), s = -sin(M_PI * k / half);
            for (int i = k; i < SAMPLES; i += 2 * half) {
                double x = re[i + half] * c - im[i + half] * s, y = re[i + half] * s + im[i + half] * c;
                re[i + half] = re[i] - x, im[i + half] = im[i] - y;
                re[i] += x, im[i] += y;
            }
        }
    }
}

/* Returns the greatest power in the spectrum of a fading, noisy tone. */
static double spectrum(void) {
    static double re[SAMPLES], im[SAMPLES];
    double pitch = uniform(), peak = 0;
    for (int i = 0; i < SAMPLES; i++) re[i] = sin(pitch * i) * exp(-i / 2000.0) + uniform() / 4, im[i] = 0;
    fourier(re, im);
    for (int i = 0; i < SAMPLES; i++) peak = fmax(peak, re[i] * re[i] + im[i] * im[i]);
    return peak / SAMPLES;
}

/* Returns the temperature in the middle of a plate after some relaxation. */
static double diffuse(void) {
    static float heat[GRID][GRID];
    for (int i = 0; i < GRID; i++)
        for (int j = 0; j < GRID; j++) heat[i][j] = 20 + 10 * uniform();
    for (int sweep = 0; sweep < 8; sweep++)
        for (int i = 1; i < GRID - 1; i++)
            for (int j = 1; j < GRID - 1; j++)
                heat[i][j] = 0.3f * (heat[i - 1][j] + heat[i + 1][j] + heat[i][j - 1] + heat[i][j + 1]) - 0.2f * heat[i][j];
    return heat[GRID / 2][GRID / 2];
}

int main(int argc, char **argv) {
    double energy = 0, norm = 0, power = 0, temperature = 0;
    for (int round = size_argument(argc, argv); round > 0; round--) {
        energy += orbit();
        norm += solve();
        power += spectrum();
        temperature += diffuse();
    }
    printf("energy %.8g, norm %.8g, power %.8g, temperature %.8g\n", energy, norm, power, temperature);
    return 0;
}
