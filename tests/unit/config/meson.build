unit_tests += {
  'config': files('test_config.c'),
  'config-address': files('test_address.c'),
  'config-file': files('test_file.c'),
}
