/* The cuBLAS calls that the back end makes, after NVIDIA's cuBLAS reference. Matrices are column-major. */
#include <stdlib.h>

#include "stand_in.h"

enum { SUCCESS = 0, NOT_INITIALIZED = 1, ALLOC_FAILED = 3, INVALID_VALUE = 7, EXECUTION_FAILED = 13 };
enum { OP_N = 0, OP_T = 1, POINTER_MODE_HOST = 0 };

#define REQUIRE(holds, status) \
  if (!(holds)) return stand_in_violation(#holds, status)
#define ENTER(call)                                         \
  if (stand_in_fails(SLOT_##call)) return EXECUTION_FAILED; \
  REQUIRE(stand_in_owns(handle, HANDLE), NOT_INITIALIZED)

struct gemm {
  int op_a, op_b, m, n, k, lda, ldb, ldc;
  const float *alpha, *beta;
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

int cublasSetStream_v2(uint64_t handle, uint64_t stream) {
  ENTER(cublasSetStream);
  REQUIRE(stand_in_owns(stream, STREAM), INVALID_VALUE);
  return SUCCESS;
}

int cublasGetPointerMode_v2(uint64_t handle, int *mode) {
  REQUIRE(stand_in_owns(handle, HANDLE), NOT_INITIALIZED);
  *mode = POINTER_MODE_HOST;
  return SUCCESS;
}

int cublasSdot_v2(uint64_t handle, int n, uint64_t x, int incx, uint64_t y, int incy, float *result) {
  ENTER(cublasSdot);
  REQUIRE(n >= 0 && incx == 1 && incy == 1 && !stand_in_is_device(result), INVALID_VALUE);
  const float *left = stand_in_memory(x, n * sizeof(float)), *right = stand_in_memory(y, n * sizeof(float));
  REQUIRE(left && right, EXECUTION_FAILED);
  /* As exact as the card's tree of float sums, which one running float sum is not. */
  double sum = 0;
  for (int i = 0; i < n; i++) sum += left[i] * right[i];
  *result = (float)sum;
  return SUCCESS;
}

static size_t extent(int rows, int columns, int ld) { return rows && columns ? ((size_t)(columns - 1) * ld + rows) * sizeof(float) : 0; }

static int apart(uint64_t a, size_t a_bytes, uint64_t b, size_t b_bytes) { return a + a_bytes <= b || b + b_bytes <= a; }

static void multiply(const struct gemm *g, const float *restrict a, size_t lda, const float *restrict b, float *restrict c) {
  for (int j = 0; j < g->n; j++) {
    float *column = c + (size_t)j * g->ldc;
    /* With beta zero, C is not read. */
    for (int i = 0; i < g->m; i++) column[i] = *g->beta == 0 ? 0 : *g->beta * column[i];
    for (int p = 0; p < g->k; p++) {
      float weight = *g->alpha * (g->op_b == OP_N ? b[p + (size_t)j * g->ldb] : b[j + (size_t)p * g->ldb]);
      for (int i = 0; i < g->m; i++) column[i] += weight * a[i + p * lda];
    }
  }
}

static int one_product(const struct gemm *g, uint64_t a_device, uint64_t b_device, uint64_t c_device) {
  REQUIRE((g->op_a == OP_N || g->op_a == OP_T) && (g->op_b == OP_N || g->op_b == OP_T), INVALID_VALUE);
  REQUIRE(g->m >= 0 && g->n >= 0 && g->k >= 0 && !stand_in_is_device(g->alpha) && !stand_in_is_device(g->beta), INVALID_VALUE);
  int a_rows = g->op_a == OP_N ? g->m : g->k, b_rows = g->op_b == OP_N ? g->k : g->n;
  REQUIRE(g->lda >= a_rows && g->ldb >= b_rows && g->ldc >= g->m && g->lda > 0 && g->ldb > 0 && g->ldc > 0, INVALID_VALUE);
  size_t a_bytes = extent(a_rows, g->m + g->k - a_rows, g->lda), b_bytes = extent(b_rows, g->k + g->n - b_rows, g->ldb), c_bytes = extent(g->m, g->n, g->ldc);
  float *a = stand_in_memory(a_device, a_bytes), *b = stand_in_memory(b_device, b_bytes), *c = stand_in_memory(c_device, c_bytes);
  REQUIRE(a && b && c && (a_device | b_device | c_device) % sizeof(float) == 0, EXECUTION_FAILED);
  REQUIRE(apart(c_device, c_bytes, a_device, a_bytes) && apart(c_device, c_bytes, b_device, b_bytes), INVALID_VALUE);
  if (g->op_a == OP_N) {
    multiply(g, a, g->lda, b, c);
    return SUCCESS;
  }
  float *turned = malloc((size_t)g->m * g->k * sizeof(float) + 1);
  if (!turned) return ALLOC_FAILED;
  for (size_t i = 0; i < (size_t)g->m; i++)
    for (size_t p = 0; p < (size_t)g->k; p++) turned[i + p * g->m] = a[p + i * g->lda];
  multiply(g, turned, g->m, b, c);
  free(turned);
  return SUCCESS;
}

int cublasSgemmStridedBatched(uint64_t handle, int op_a, int op_b, int m, int n, int k, const float *alpha, uint64_t a, int lda, long long stride_a,
                              uint64_t b, int ldb, long long stride_b, const float *beta, uint64_t c, int ldc, long long stride_c, int count) {
  ENTER(cublasSgemmStridedBatched);
  /* The products of a batch run at once, so their outputs may not overlap. */
  REQUIRE(count >= 0 && (count < 2 || stride_c * sizeof(float) >= extent(m, n, ldc)), INVALID_VALUE);
  struct gemm g = {op_a, op_b, m, n, k, lda, ldb, ldc, alpha, beta};
  int status = SUCCESS;
  for (size_t i = 0; i < (size_t)count && status == SUCCESS; i++) {
    status = one_product(&g, a + i * stride_a * sizeof(float), b + i * stride_b * sizeof(float), c + i * stride_c * sizeof(float));
  }
  return status;
}

int cublasSgemmBatched(uint64_t handle, int op_a, int op_b, int m, int n, int k, const float *alpha, uint64_t a_list, int lda, uint64_t b_list, int ldb,
                       const float *beta, uint64_t c_list, int ldc, int count) {
  ENTER(cublasSgemmBatched);
  REQUIRE(count >= 0, INVALID_VALUE);
  /* The lists themselves are in device memory. */
  size_t list_bytes = count * sizeof(uint64_t);
  const uint64_t *a = stand_in_memory(a_list, list_bytes), *b = stand_in_memory(b_list, list_bytes), *c = stand_in_memory(c_list, list_bytes);
  REQUIRE(a && b && c, EXECUTION_FAILED);
  struct gemm g = {op_a, op_b, m, n, k, lda, ldb, ldc, alpha, beta};
  int status = SUCCESS;
  for (int i = 0; i < count && status == SUCCESS; i++) {
    for (int other = 0; other < i; other++) {
      REQUIRE(apart(c[i], extent(m, n, ldc), c[other], extent(m, n, ldc)), INVALID_VALUE);
    }
    status = one_product(&g, a[i], b[i], c[i]);
  }
  return status;
}
