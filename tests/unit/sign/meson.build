unit_tests += {
  'alerts': files('test_alerts.c', 'world.c'),
  'backlog': files('test_backlog.c', 'world.c'),
  'clock-steps': files('test_clock_steps.c', 'world.c'),
  'delivery': files('test_delivery.c', 'world.c'),
  'queue': files('test_queue.c', 'world.c'),
  'replacing': files('test_replacing.c', 'world.c'),
  'schedule': files('test_schedule.c'),
  'sharing': files('test_sharing.c', 'world.c'),
  'stage': files('test_stage.c', 'world.c'),
  'state': files('test_state.c', 'world.c'),
  'wipe': files('test_wipe.c'),
}
