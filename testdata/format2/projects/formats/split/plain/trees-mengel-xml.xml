<?xml version="1.0" encoding="UTF-8"?>
<corpus>
<s id="s1" href="#id(n1_500)">
<n id="n1_500" cat="S">
<edge label="SB" id="edge1_1" href="#id(w1_0)"/>
<edge label="HD" id="edge1_2" href="#id(w1_1)"/>
</n>
<w id="w1_0" word="Motten" pos="NN"/>
<w id="w1_1" word="fliegen" pos="VVFIN"/>
</s>
</corpus>
