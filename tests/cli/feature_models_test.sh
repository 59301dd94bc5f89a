#!/bin/bash
# UVL, FeatureIDE's XML and SXFM, and the covers and tables that bddsat makes of them.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"

seeds=$ROOT/fuzz/seeds
count() { bddcnf "$@" | bddcount; }
names() { bddcnf "$1" | bddsat --csv -n 1 | sed -n 1p; }
# refused PATTERN TEXT
refused() {
  printf '%b' "$2" >bad.uvl
  expect_error "^bddcnf: bad.uvl:$1" bddcnf bad.uvl
}

rounds=150
sanitized && rounds=30
python3 "$ROOT/tests/support/random_feature_models.py" "$rounds"

expect_output 8 count "$seeds/uvl/car.uvl"
expect_output 7 count "$seeds/feature-ide/car.xml"
expect_output 6 count "$seeds/sxfm/car.xml"
expect_output 'Car,Engine,Petrol,_r_1_2_4,Media,Sat nav,other_media' names "$seeds/sxfm/car.xml"
{ printf '\xef\xbb\xbf' && sed 's/\t/  /g; s/$/\r/; s/optional/Optional/' "$seeds/uvl/car.uvl"; } >saved
expect_output 8 count <saved
iconv -t UTF-16 "$seeds/sxfm/car.xml" >wide.xml
expect_output 6 count wide.xml

# A constraint that is too long to multiply out adds no variable to the result.
{
  printf 'features\n r\n  optional\n'
  printf '   %s\n' {a,b}{1..30}
  printf 'constraints\n a1 & b1'
  for i in {2..30}; do printf ' | a%d & b%d' "$i" "$i"; done
} >long.uvl
expect_output $((4 ** 30 - 3 ** 30)) count long.uvl
expect_output $((4 ** 30 - 3 ** 30)) count --no-project long.uvl
expect_output $'r\t1' bddcnf --backbone long.uvl

cp "$seeds/uvl/car.uvl" car.uvl
expect_error "'car.uvl' is a file" bddexpr car.uvl
expect_error 'this is UVL, not a formula; bddcnf' bddexpr -f "$seeds/uvl/car.uvl"
expect_error 'this is XML, not a formula; bddcnf' bddexpr -f "$seeds/sxfm/car.xml"

# A model that is imported twice is there twice, with its constraints and its own imports.
mkdir -p line/parts
printf 'imports\n parts.door as left\n parts.door as right\nfeatures\n Car\n  mandatory\n   left.Door\n  optional\n   right.Door\nconstraints\n left.Window => right.lock.Key\n' >line/car.uvl
printf 'imports\n lock\nfeatures\n Door\n  optional\n   Window\n   lock.Key\nconstraints\n lock.Key => Window\n' >line/parts/door.uvl
printf 'features\n Key\n' >line/parts/lock.uvl
expect_output 6 count line/car.uvl
expect_output Car,left.Door,left.Window,left.lock.Key,right.Door,right.Window,right.lock.Key names line/car.uvl
refused "4:2: 'bad.uvl' imports itself" 'imports\n bad\nfeatures\n bad.A\n'
refused "4:2: the imported model 'gone.uvl' is not there" 'imports\n gone\nfeatures\n gone.A\n'
refused "4:2: 'Lock' is not the root of line/parts/lock.uvl" 'imports\n line.parts.lock as l\nfeatures\n l.Lock\n'
refused "2:2: a model is imported from its importer's folder" 'imports\n "../x"\nfeatures\n A\n'

refused "4:4: a feature of the type 'Integer'" 'features\n A\n  optional\n   Integer B\n'
refused '2:4: a feature cardinality' 'features\n A cardinality [1..3]\n'
refused "4:13: the comparison '<' is of UVL's arithmetic level" 'features\n A\nconstraints\n sum(price) < 3\n'
refused "4:7: the constraint names 'B'" 'features\n A\nconstraints\n A => B\n'
refused "4:4: the feature 'A' is in the tree twice" 'features\n A\n  or\n   A\n'
refused '3:3: expected a group' 'features\n A\n  B\n'
refused '3:2: a second root' 'features\n A\n B\n'
refused '3:5: the group has no features' 'features\n A\n  or\n'
refused '3: the indentation matches no line above it' 'features\n\tA\n        optional\n'
refused "2:4: '\{' is not closed" 'features\n A {abstract\n'
refused "2:14: expected ','" 'features\n A {abstract constraint !A}\n'
refused "1: the document is 'opsa-mef'" '<opsa-mef/>'
refused "1: the rule names 'B'" '<featureModel><struct><and name="A"/></struct><constraints><rule><var>B</var></rule></constraints></featureModel>'
refused "6: 'B' is the id of several features" '<feature_model><feature_tree>\n:r A\n :o B\n :o B\n</feature_tree><constraints>\nc: B</constraints></feature_model>'

bicycle=$ROOT/examples/feature-model/bicycle
bddcnf "$bicycle.uvl" -o bicycle.bdd
expect_status 3 bddsat --cover 2 -n 3 --names bicycle.bdd
grep -Eq '^bddsat: 3 solutions cover [0-9]+ of the 643 possible pairs of values \([0-9.]+%\)$' stderr
expect_status 1 bddsat --cover 2 --given racing_kit=1 bicycle.bdd
expect_error 'cover' bddsat --cover 4 bicycle.bdd
head -c -30 bicycle.bdd >cut.bdd
expect_status 3 bddsat --cover 2 --partial cut.bdd
expect_equal '' "$(<stdout)"
bddprime 1 >x1.bdd
expect_error 'limit for a cover of triples is 2300' bddsat --cover 3 --vars 2400 x1.bdd
# A run that is stopped while it shrinks a whole cover has that cover.
expect_status 0 bddsat --cover 2 --vars 100 --effort 100000 --timeout 1 x1.bdd
grep -q '; .* cover all 19602 possible' stderr

printf 'c 1 =1+1\nc 2 a, "b"\nc 3 @c\np cnf 3 1\n1 0\n' | bddcnf -o odd.bdd
expect_output $'\'=1+1,"a, ""b""",\'@c\n1,-,-' bddsat --csv odd.bdd
expect_output $'\'=1+1,"a, ""b""",\'@c,cost\n1,0,0,1' bddsat --csv --min --show-cost odd.bdd

command -v cadical >/dev/null || skip "cadical is not installed"
check() { python3 "$ROOT/tests/support/check_cover.py" "$bicycle.uvl" "$1"; }
bddsat --cover 2 --csv bicycle.bdd -o plan.csv
expect_output 643 check plan.csv
expect_status 1 check <(head -n -1 plan.csv)
expect_status 1 check <(sed '$s/^1/0/' plan.csv)
