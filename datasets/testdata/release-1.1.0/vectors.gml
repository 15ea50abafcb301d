graph [
  node [ id 0 label "1" features "{2:1,4:0.5}/5" ]
  node [ id 1 label "2" ]
  node [ id 2 label "3" features "{1:-2}/5" ]
  edge [ source 0 target 1 ]
  edge [ source 1 target 2 ]
]
