<?xml version="1.0" encoding="UTF-8"?>
<corpus>
<s id="s1" href="#id(n1)"/>
<n id="n1" cat="S">
<edge id="e1" label="NK" href="#id(w1)"/>
<edge id="e2" label="NK" href="#id(w2)"/>
<edge id="e3" label="NK" href="#id(w3)"/>
<edge id="e4" label="NK" href="#id(w4)"/>
<edge id="e5" label="NK" href="#id(w5)"/>
<edge id="e6" label="NK" href="#id(w6)"/>
<edge id="e7" label="NK" href="#id(w7)"/>
<edge id="e8" label="NK" href="#id(w8)"/>
<edge id="e9" label="NK" href="#id(w9)"/>
</n>
<w id="w1" word="Zoë" pos="NNP"/>
<w id="w2" word="does" pos="VBZ"/>
<w id="w3" word="n't" pos="RB"/>
<w id="w4" word="trust" pos="VB"/>
<w id="w5" word="🦋" pos="NN"/>
<w id="w6" word="&amp;" pos="CC"/>
<w id="w7" word="old" pos="JJ"/>
<w id="w8" word="moths" pos="NNS"/>
<w id="w9" word="." pos="."/>
</corpus>
