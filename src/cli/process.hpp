// Settings of the whole process, which a program may make and a library may not.
#pragma once

namespace rakes::cli {

/// Makes every failed write an error that can be reported. Call it before any file is opened.
void make_write_failures_visible();

/// One OpenBLAS thread a rank, unless the environment asks for a number.
void limit_blas_threads();

}  // namespace rakes::cli
