unit_tests += {
  'edc-codec': files('test_edc.c'),
  'edf-codec': files('test_edf.c'),
  'edf-replies': files('test_edf_reply.c'),
  'qedd9008-codec': files('test_qedd9008.c'),
  'walldisplay-codec': files('test_walldisplay.c'),
}
