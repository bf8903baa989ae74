<?xml version="1.0" encoding="UTF-8"?>
<corpus id="c">
<head><meta><name>Moths</name></meta></head>
<body>
<s id="s1">
<graph root="s1_501" discontinuous="true">
<terminals>
<t id="s1_1" word="Darüber" pos="PROAV" morph="--"/>
<t id="s1_2" word="muss" pos="VMFIN" mood="ind">
<secedge label="HD" idref="s1_500"/>
</t>
<t id="s1_3" word="reden" pos="VVINF"/>
</terminals>
<nonterminals>
<nt id="s1_500" cat="VP">
<edge label="OP" idref="s1_1"/>
<edge label="HD" idref="s1_3"/>
</nt>
<nt id="s1_501" cat="S">
<edge label="OC" idref="s1_500"/>
<edge label="HD" idref="s1_2"/>
</nt>
</nonterminals>
</graph>
</s>
</body>
</corpus>
