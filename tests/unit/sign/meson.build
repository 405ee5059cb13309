unit_tests += {
  'schedule': files('test_schedule.c'),
  'wipe': files('test_wipe.c'),
}
