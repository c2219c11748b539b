cmake_minimum_required(VERSION 3.26...4.1)
project(tfvs LANGUAGES C)

option(TFVS_STRICT "Treat compiler warnings in the C core as errors" OFF)

find_package(Python REQUIRED COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})
find_package(Threads REQUIRED)
include(UseCython)
include(CheckCCompilerFlag)

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

add_library(core OBJECT csrc/cpu/portable.c)
target_include_directories(core PUBLIC csrc)
target_link_libraries(core PUBLIC Threads::Threads)
# Fused multiply-add would round differently on each CPU path.
target_compile_options(core PRIVATE -ffp-contract=off -Wall -Wextra $<$<BOOL:${TFVS_STRICT}>:-Werror>)

check_c_compiler_flag("-Werror -mavx2" HAVE_AVX2)
if(HAVE_AVX2)
  target_sources(core PRIVATE csrc/cpu/avx2.c)
  target_compile_definitions(core PRIVATE TFVS_HAVE_AVX2)
  set_source_files_properties(csrc/cpu/avx2.c PROPERTIES COMPILE_OPTIONS "-mavx2;-mpopcnt;-mbmi;-mbmi2")
endif()

cython_transpile(src/tfvs/_core.pyx LANGUAGE C OUTPUT_VARIABLE core_module)
if(SKBUILD_SABI_VERSION)
  set(stable_abi USE_SABI ${SKBUILD_SABI_VERSION})
endif()
python_add_library(_core MODULE WITH_SOABI ${stable_abi} ${core_module})
target_link_libraries(_core PRIVATE core)
install(TARGETS _core DESTINATION tfvs)
