unit_tests += {
  'link': files('test_link.c', 'rig.c'),
  'link-lease': files('test_lease.c', '../sign/world.c'),
  'link-plain-driver': files('test_plain_driver.c'),
  'link-recovery': files('test_recovery.c', '../sign/world.c'),
}
