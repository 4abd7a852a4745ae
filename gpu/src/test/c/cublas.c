/* The cuBLAS calls that the back end makes, after NVIDIA's cuBLAS reference. Matrices are column-major. */
#include <stdlib.h>

#include "stand_in.h"

enum { SUCCESS = 0, NOT_INITIALIZED = 1, ALLOC_FAILED = 3, INVALID_VALUE = 7, EXECUTION_FAILED = 13 };
enum { OP_N = 0, OP_T = 1 };

#define REQUIRE(holds, status) \
  if (!(holds)) return stand_in_violation(#holds, status)
#define ENTER(call)                                                                   \
  if (stand_in_fails(SLOT_##call) || stand_in_has_faulted()) return EXECUTION_FAILED; \
  REQUIRE(stand_in_owned(handle, HANDLE), NOT_INITIALIZED)

/* A batch of products. Its operands are strides apart, or else a, b and c are lists of addresses. */
struct gemm {
  int op_a, op_b, m, n, k, lda, ldb, ldc, count, listed;
  float alpha, beta;
  uint64_t a, b, c;
  long long stride_a, stride_b, stride_c;
};

int cublasCreate_v2(uint64_t *handle) {
  if (stand_in_fails(SLOT_cublasCreate)) return ALLOC_FAILED;
  *handle = stand_in_create(HANDLE, 0);
  REQUIRE(*handle, NOT_INITIALIZED);
  return SUCCESS;
}

int cublasDestroy_v2(uint64_t handle) {
  ENTER(cublasDestroy);
  stand_in_destroy(handle);
  return SUCCESS;
}

int cublasGetVersion_v2(uint64_t handle, int *version) {
  ENTER(cublasGetVersion);
  *version = MAJOR_VERSION * 10000;
  return SUCCESS;
}

int cublasSetStream_v2(uint64_t handle, uint64_t stream) {
  ENTER(cublasSetStream);
  REQUIRE(stand_in_owned(stream, STREAM), INVALID_VALUE);
  stand_in_owned(handle, HANDLE)->stream = stream;
  return SUCCESS;
}

static size_t extent(int rows, int columns, int ld) { return rows && columns ? ((size_t)(columns - 1) * ld + rows) * sizeof(float) : 0; }

static int apart(uint64_t a, size_t a_bytes, uint64_t b, size_t b_bytes) { return a + a_bytes <= b || b + b_bytes <= a; }

/* cuBLAS picks a kernel by the size of the batch, among other things. Here that size sets the order of each sum. */
__attribute__((target_clones("avx2", "default"))) static void multiply(const struct gemm *g, const float *restrict a, size_t lda, const float *restrict b,
                                                                       float *restrict c) {
  int first = g->k ? (g->count - 1) % g->k : 0;
  for (int j = 0; j < g->n; j++) {
    float *column = c + (size_t)j * g->ldc;
    /* With beta zero, C is not read. */
    for (int i = 0; i < g->m; i++) column[i] = g->beta == 0 ? 0 : g->beta * column[i];
    for (int step = first; step < first + g->k; step++) {
      size_t p = step < g->k ? step : step - g->k;
      float weight = g->alpha * (g->op_b == OP_N ? b[p + (size_t)j * g->ldb] : b[j + p * g->ldb]);
      for (int i = 0; i < g->m; i++) column[i] += weight * a[i + p * lda];
    }
  }
}

static int one_product(const struct gemm *g, uint64_t a_device, uint64_t b_device, uint64_t c_device) {
  int a_rows = g->op_a == OP_N ? g->m : g->k, b_rows = g->op_b == OP_N ? g->k : g->n;
  size_t a_bytes = extent(a_rows, g->m + g->k - a_rows, g->lda), b_bytes = extent(b_rows, g->k + g->n - b_rows, g->ldb), c_bytes = extent(g->m, g->n, g->ldc);
  float *a = stand_in_memory(a_device, a_bytes), *b = stand_in_memory(b_device, b_bytes), *c = stand_in_memory(c_device, c_bytes);
  REQUIRE(a && b && c && (a_device | b_device | c_device) % sizeof(float) == 0, 0);
  REQUIRE(apart(c_device, c_bytes, a_device, a_bytes) && apart(c_device, c_bytes, b_device, b_bytes), 0);
  if (g->op_a == OP_N) {
    multiply(g, a, g->lda, b, c);
    return 1;
  }
  float *turned = malloc((size_t)g->m * g->k * sizeof(float) + 1);
  if (!turned) abort();
  for (size_t i = 0; i < (size_t)g->m; i++)
    for (size_t p = 0; p < (size_t)g->k; p++) turned[i + p * g->m] = a[p + i * g->lda];
  multiply(g, turned, g->m, b, c);
  free(turned);
  return 1;
}

static int run_strided(const struct gemm *g) {
  for (size_t i = 0; i < (size_t)g->count; i++) {
    if (!one_product(g, g->a + i * g->stride_a * sizeof(float), g->b + i * g->stride_b * sizeof(float), g->c + i * g->stride_c * sizeof(float))) return 0;
  }
  return 1;
}

/* The lists themselves are in device memory. */
static int run_listed(const struct gemm *g) {
  size_t list_bytes = g->count * sizeof(uint64_t), c_bytes = extent(g->m, g->n, g->ldc);
  const uint64_t *a = stand_in_memory(g->a, list_bytes), *b = stand_in_memory(g->b, list_bytes), *c = stand_in_memory(g->c, list_bytes);
  REQUIRE(a && b && c, 0);
  for (int i = 0; i < g->count; i++) {
    for (int other = 0; other < i; other++) REQUIRE(apart(c[i], c_bytes, c[other], c_bytes), 0);
    if (!one_product(g, a[i], b[i], c[i])) return 0;
  }
  return 1;
}

static int run(const void *arguments) {
  const struct gemm *g = arguments;
  return g->listed ? run_listed(g) : run_strided(g);
}

/* Like cuBLAS, this checks the sizes and reads alpha and beta at once. A bad address shows only as a fault of the kernel. */
static int launch(uint64_t handle, struct gemm g, const float *alpha, const float *beta) {
  REQUIRE((g.op_a == OP_N || g.op_a == OP_T) && (g.op_b == OP_N || g.op_b == OP_T), INVALID_VALUE);
  REQUIRE(g.m >= 0 && g.n >= 0 && g.k >= 0 && g.count >= 0 && !stand_in_is_device(alpha) && !stand_in_is_device(beta), INVALID_VALUE);
  REQUIRE(g.lda >= (g.op_a == OP_N ? g.m : g.k) && g.ldb >= (g.op_b == OP_N ? g.k : g.n) && g.ldc >= g.m, INVALID_VALUE);
  REQUIRE(g.lda > 0 && g.ldb > 0 && g.ldc > 0, INVALID_VALUE);
  uint64_t stream = stand_in_owned(handle, HANDLE)->stream;
  REQUIRE(stand_in_owned(stream, STREAM), NOT_INITIALIZED);
  g.alpha = *alpha;
  g.beta = *beta;
  stand_in_add(SLOT_products, 1);
  stand_in_defer(stream, run, &g, sizeof g);
  return SUCCESS;
}

int cublasSgemmStridedBatched(uint64_t handle, int op_a, int op_b, int m, int n, int k, const float *alpha, uint64_t a, int lda, long long stride_a,
                              uint64_t b, int ldb, long long stride_b, const float *beta, uint64_t c, int ldc, long long stride_c, int count) {
  ENTER(cublasSgemmStridedBatched);
  /* The products of a batch run at once, so their outputs may not overlap. */
  REQUIRE(count < 2 || stride_c * sizeof(float) >= extent(m, n, ldc), INVALID_VALUE);
  return launch(handle, (struct gemm){op_a, op_b, m, n, k, lda, ldb, ldc, count, 0, 0, 0, a, b, c, stride_a, stride_b, stride_c}, alpha, beta);
}

int cublasSgemmBatched(uint64_t handle, int op_a, int op_b, int m, int n, int k, const float *alpha, uint64_t a_list, int lda, uint64_t b_list, int ldb,
                       const float *beta, uint64_t c_list, int ldc, int count) {
  ENTER(cublasSgemmBatched);
  return launch(handle, (struct gemm){op_a, op_b, m, n, k, lda, ldb, ldc, count, 1, 0, 0, a_list, b_list, c_list, 0, 0, 0}, alpha, beta);
}
