cmocka = dependency('cmocka', required: get_option('tests'))
if cmocka.found()
  subdir('bench')
  subdir('fuzz')
  subdir('unit')
  shared_module(
    'adapter', 'harness/adapter.c',
    name_prefix: '',
    override_options: ['b_sanitize=none'],
  )
  subdir('soak')
endif
