foreach name : ['arranging', 'glyphs', 'properties', 'reading', 'spans', 'styles', 'text', 'values']
  unit_tests += {'content-' + name: files('test_' + name + '.c', 'rig.c', 'limits.c')}
endforeach
