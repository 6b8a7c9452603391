$node_(0) set X_ 0.0
$node_(0) set Y_ 0.0
$node_(1) set X_ 200.0
$node_(1) set Y_ 5.0
$node_(2) set X_ 100.0
$node_(2) set Y_ -80.0
$ns_ at 0.0 "$node_(0) setdest 200.0 0.0 14.0"
$ns_ at 0.0 "$node_(1) setdest 0.0 5.0 12.0"
$ns_ at 2.0 "$node_(2) setdest 100.0 80.0 10.0"
