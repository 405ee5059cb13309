unit_tests += {
  'store-schedule': files('schedule.c'),
  'store-saving': files('saving.c', 'rig.c'),
  'store-faults': files('faults.c', 'rig.c'),
}
