# cmake -B build -DCMAKE_TOOLCHAIN_FILE=sparc64.cmake
set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR sparc64)
set(CMAKE_C_COMPILER sparc64-linux-gnu-gcc)
set(CMAKE_CROSSCOMPILING_EMULATOR tdb-sparc64 -L /usr/sparc64-linux-gnu)
