# Each folder adds to unit_tests: a program's name, and its sources.
unit_tests = {}
subdir('api')
subdir('base')
subdir('config')
subdir('content')
subdir('drivers')
subdir('firmware')
subdir('link')
subdir('panel')
subdir('proto')
subdir('sign')
subdir('store')

foreach name, sources : unit_tests
  program = executable('test-' + name, sources, dependencies: [api, cmocka], build_by_default: false)
  test(name, program, suite: 'unit', protocol: 'tap', env: ['CMOCKA_MESSAGE_OUTPUT=TAP'], timeout: 300)
  if name in adapter_tests
    test(
      name + '-16ms', program, suite: 'unit', protocol: 'tap', timeout: 300,
      env: ['CMOCKA_MESSAGE_OUTPUT=TAP', 'TEST_LATENCY_MS=16'],
    )
  endif
endforeach
