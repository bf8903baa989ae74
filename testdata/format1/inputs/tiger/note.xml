<?xml version="1.0" encoding="UTF-8"?>
<corpus id="notes">
<head><meta><name>Notes</name></meta></head>
<body>
<s id="s1">
<graph root="n2">
<terminals>
<t id="t1" word="Zoë" pos="NNP"><secedge label="SB" idref="n1"/></t>
<t id="t2" word="does" pos="VBZ"/>
<t id="t3" word="n't" pos="RB"/>
<t id="t4" word="trust" pos="VB"/>
<t id="t5" word="🦋" pos="NN"/>
<t id="t6" word="&amp;" pos="CC"/>
<t id="t7" word="old" pos="JJ"/>
<t id="t8" word="moths" pos="NNS"/>
<t id="t9" word="." pos="."/>
</terminals>
<nonterminals>
<nt id="n1" cat="VP"><edge label="HD" idref="t4"/><edge label="OA" idref="t8"/></nt>
<nt id="n2" cat="S"><edge label="SB" idref="t1"/><edge label="HD" idref="t2"/><edge label="OC" idref="n1"/></nt>
</nonterminals>
</graph>
</s>
</body>
</corpus>
