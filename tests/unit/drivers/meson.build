
family_rig = files('family.c', 'rig.c')
unit_tests += {
  'agenda': [files('test_agenda.c'), family_rig],
  'edc-driver': [files('test_edc.c'), family_rig],
  'qedd9008-driver': [files('test_qedd9008.c'), family_rig],
  'walldisplay-driver': [files('test_walldisplay.c'), family_rig],
}
