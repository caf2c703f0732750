cmake_minimum_required(VERSION 3.13)
project(wire C)

enable_testing()
add_executable(wire wire.c)
# A command that names a target runs under CMAKE_CROSSCOMPILING_EMULATOR, as try_run does.
add_test(NAME wire COMMAND wire)
