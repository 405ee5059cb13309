unit_tests += {
  'edc-codec': files('test_edc.c'),
  'qedd9008-codec': files('test_qedd9008.c'),
  'walldisplay-codec': files('test_walldisplay.c'),
}
