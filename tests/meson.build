cmocka = dependency('cmocka', required: get_option('tests'))
if cmocka.found()
  subdir('bench')
  subdir('fuzz')
  subdir('unit')
  foreach name : ['adapter', 'wrong_clock']
    shared_module(
      name, 'harness' / name + '.c',
      name_prefix: '',
      override_options: ['b_sanitize=none'],
    )
  endforeach
  subdir('soak')
  subdir('mixed')
endif
