unit_tests += {
  'panel-drawing': files('test_drawing.c'),
  'panel-edc': files('test_edc.c', 'testbed.c'),
  'panel-edf': files('test_edf.c', 'testbed.c'),
  'panel-qedd9008': files('test_qedd9008.c', 'testbed.c'),
  'panel-walldisplay': files('test_walldisplay.c', 'testbed.c'),
  'panel-wire': files('test_wire.c', 'testbed.c'),
}
