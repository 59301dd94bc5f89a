Creator "x"
graph [ directed 1
  node [ id 1 label "Z&#252;rich &amp;" graphics [ x 1.5 ] ] node [ id 2 ]
  edge [ source 1 target 2 weight 0.5 ] # a comment
]
