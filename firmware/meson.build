subdir('edf')
subdir('z180')
subdir('panel')
subdir('sim')
