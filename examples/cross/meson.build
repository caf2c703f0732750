project('wire', 'c')

# A test runs under the cross file's exe_wrapper, as compiler.run does.
test('wire', executable('wire', 'wire.c'))
