family_rig = files('family.c', 'rig.c')
unit_tests += {
  'work-queue': [files('test_work_queue.c'), family_rig],
  'edc-driver': [files('test_edc.c'), family_rig],
  'identify': files('test_identify.c'),
  'lcdd-driver': files('test_lcdd.c'),
  'qedd9008-driver': [files('test_qedd9008.c'), family_rig],
  'walldisplay-driver': [files('test_walldisplay.c'), family_rig],
}

foreach part : ['effects', 'frames', 'hardware', 'lease', 'recovery', 'timing']
  unit_tests += {'edf-' + part: files('test_edf_@0@.c'.format(part), 'edf_rig.c', 'rig.c')}
endforeach
unit_tests += {
  'edf-planner': files('test_edf_planner.c', '../../bench/least.c'),
  'slots': files('test_slots.c'),
}

# The tests of the drivers that get replies run again behind a USB adapter.
adapter_tests = [
  'edc-driver', 'edf-effects', 'edf-frames', 'edf-hardware', 'edf-lease', 'edf-recovery',
  'work-queue',
]
