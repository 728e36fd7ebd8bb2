// Averaged periodograms of int16 IQ by FFTW in single precision: GATES SAMPLES BINS HOP INPUT OUTPUT.
// It speaks the protocol of bench/programs.ts.
#include <fftw3.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static int gates, samples, bins, hop, segments;
// Complex numbers are interleaved. The window has each weight twice, to match.
static float *window, *series, *segment, *transform, *squares;
static fftwf_plan plan;

static void remove_mean(const int16_t *restrict iq) {
  int sum_i = 0, sum_q = 0;
  for (int n = 0; n < samples; n++) sum_i += iq[2 * n], sum_q += iq[2 * n + 1];
  const float mean_i = (float)sum_i / samples, mean_q = (float)sum_q / samples;
  for (int n = 0; n < samples; n++) series[2 * n] = iq[2 * n] - mean_i, series[2 * n + 1] = iq[2 * n + 1] - mean_q;
}

static void estimate(const int16_t *iq, float *spectra) {
  for (int gate = 0; gate < gates; gate++, iq += 2 * samples, spectra += bins) {
    remove_mean(iq);
    memset(squares, 0, 2 * bins * sizeof(float));
    for (int s = 0; s < segments; s++) {
      const float *start = series + 2 * s * hop;
      for (int i = 0; i < 2 * bins; i++) segment[i] = start[i] * window[i];
      fftwf_execute(plan);
      for (int i = 0; i < 2 * bins; i++) squares[i] += transform[i] * transform[i];
    }
    for (int k = 0; k < bins; k++) spectra[k ^ (bins / 2)] = (squares[2 * k] + squares[2 * k + 1]) / segments;
  }
}

static double milliseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return 1e3 * now.tv_sec + 1e-6 * now.tv_nsec;
}

int main(int count, char **words) {
  if (count != 7) return 2;
  gates = atoi(words[1]), samples = atoi(words[2]), bins = atoi(words[3]), hop = atoi(words[4]);
  segments = 1 + (samples - bins) / hop;
  window = fftwf_alloc_real(2 * bins), segment = fftwf_alloc_real(2 * bins), transform = fftwf_alloc_real(2 * bins);
  squares = fftwf_alloc_real(2 * bins), series = fftwf_alloc_real(2 * samples);
  plan = fftwf_plan_dft_1d(bins, (fftwf_complex *)segment, (fftwf_complex *)transform, FFTW_FORWARD, FFTW_MEASURE);
  for (int i = 0; i < 2 * bins; i++) window[i] = pow(sin(M_PI * (i / 2) / bins), 2) / sqrt(0.375 * bins);

  const size_t values = (size_t)2 * gates * samples;
  int16_t *iq = malloc(values * sizeof(int16_t));
  float *spectra = fftwf_alloc_real(gates * bins);
  FILE *input = fopen(words[5], "rb"), *output = fopen(words[6], "wb");
  if (!input || !output || fread(iq, sizeof(int16_t), values, input) != values) return 1;
  estimate(iq, spectra);
  fwrite(spectra, sizeof(float), gates * bins, output);
  fclose(output);
  setvbuf(stdout, NULL, _IOLBF, 0);
  puts("ready");

  for (double turn; scanf("%lf", &turn) == 1;) {
    double quickest = 1e30;
    for (const double end = milliseconds() + turn; milliseconds() < end;) {
      const double start = milliseconds();
      estimate(iq, spectra);
      quickest = fmin(quickest, milliseconds() - start);
    }
    printf("%f\n", quickest);
  }
}
