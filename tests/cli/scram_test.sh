#!/bin/bash
# bddfta against SCRAM, on the fault trees that its package ships and on variations of our own.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"
samples=/usr/share/scram/input
[[ -d $samples ]] || skip "no scram"
confirm() { expect_status 0 "$ROOT"/tests/support/confirm_fault_trees.py "$@"; }

for model in BSCU/BSCU HIPPS/HIPPS Lift/lift SmallTree/SmallTree Theatre/theatre ne574/ne574 \
  ThreeMotor/three_motor TwoTrain/{two_train,common_cause}; do
  confirm "$samples/$model.xml"
done
for model in Chinese/chinese Baobab/baobab2; do confirm "$samples/$model"{,-basic-events}.xml; done
confirm "$samples"/EventTrees/gas_leak/gas_leak{,_reactive}.xml
expect_error 'event trees are not analysed' bddfta "$samples"/EventTrees/bcd.xml
expect_error "'define-substitution' is not supported" bddfta "$samples"/TwoTrain/substitutions.xml

cooling=$ROOT/examples/fault-tree/cooling.xml
confirm "$cooling"
sed 's/opsa-mef/open-psa/; s/system-mission-time/mission-time/; s/UTF-8/windows-1252/
  s/"hours-1"> <float value="2e-6"/"fit"> <float value="2000"/' "$cooling" >respelled.xml
expect_output "$(bddfta "$cooling")" bddfta respelled.xml
sed 's|<gate name="TrainB"/>|<not>&</not>|' "$cooling" >negated.xml
confirm negated.xml

factor() { echo "<factor level='$1'><float value='$2'/></factor>"; }
for group in "MGL $(factor 2 0.2)$(factor 3 0.1)" "alpha-factor $(factor 1 0.9)$(factor 2 0.07)$(factor 3 0.03)" \
  "phi-factor $(factor 1 0.8)$(factor 2 0.15)$(factor 3 0.05)"; do
  sed "/define-basic-event name=.Valve/d; s|</members>|<basic-event name='Valve'/>&|
    s/beta-factor/${group%% *}/; s|<factor .*</factor>|<factors>${group#* }</factors>|" "$cooling" >group.xml
  confirm group.xml
done
