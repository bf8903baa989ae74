<?xml version="1.0" encoding="UTF-8"?>
<corpus id="c"><head><meta><name>n</name></meta></head><body><subcorpus name="p">
<s id="s1" art="x">
<graph root="s1_500" discontinuous="true">
<terminals>
<t id="s1_0" word="Zoë" pos="NNP" note="&quot;a&quot;&#9;b" form="f">
<secedge label="SB" idref="s1_501"/>
</t>
<t id="s1_1" word="said" pos="VBD" note="&quot;a&quot;&#9;b" form="f"/>
<t id="s1_2" word="&quot;" pos="Q" note="&quot;a&quot;&#9;b" form="f"/>
<t id="s1_3" word="don" pos="NN" note="&quot;a&quot;&#9;b" form="f"/>
<t id="s1_4" word="'" pos="POS" note="&quot;a&quot;&#9;b" form="f"/>
<t id="s1_5" word="t" pos="NN" note="&quot;a&quot;&#9;b" form="f"/>
<t id="s1_6" word="&quot;" pos="Q" note="&quot;a&quot;&#9;b" form="f"/>
<t id="s1_7" word="(" pos="LB" note="&quot;a&quot;&#9;b" form="f"/>
<t id="s1_8" word="twice" pos="RB" note="&quot;a&quot;&#9;b" form="f"/>
<t id="s1_9" word=")" pos="RB" note="&quot;a&quot;&#9;b" form="f"/>
<t id="s1_10" word="&amp;" pos="CC" note="&quot;a&quot;&#9;b" form="f"/>
<t id="s1_11" word="flew" pos="VBD" note="&quot;a&quot;&#9;b" form="f"/>
<t id="s1_12" word="zum" pos="FW" note="&quot;a&quot;&#9;b" form="f"/>
<t id="s1_13" word="Café" pos="NN" note="&quot;a&quot;&#9;b" form="f"/>
<t id="s1_14" word="." pos="SENT" note="&quot;a&quot;&#9;b" form="f"/>
</terminals>
<nonterminals>
<nt id="s1_501" cat="NP">
<edge label="NK" idref="s1_1"/>
<edge label="NK" w="2" idref="s1_3"/>
</nt>
<nt id="s1_500" cat="S">
<edge idref="s1_0"/>
<edge label="--" idref="s1_501"/>
<edge label="X" idref="s1_2"/>
<secedge label="OA" idref="s1_501"/>
</nt>
</nonterminals>
</graph>
</s>
<s id="s2" art="x">
<graph root="s2_500" discontinuous="true">
<terminals>
<t id="s2_0" word="A" pos="DT" note="&quot;a&quot;&#9;b" form="f">
<secedge label="SB" idref="s2_501"/>
</t>
<t id="s2_1" word="1/2" pos="CD" note="&quot;a&quot;&#9;b" form="f"/>
<t id="s2_2" word="🦋" pos="SYM" note="&quot;a&quot;&#9;b" form="f"/>
<t id="s2_3" word="fell" pos="VBD" note="&quot;a&quot;&#9;b" form="f"/>
<t id="s2_4" word="." pos="SENT" note="&quot;a&quot;&#9;b" form="f"/>
</terminals>
<nonterminals>
<nt id="s2_501" cat="NP">
<edge label="NK" idref="s2_1"/>
<edge label="NK" w="2" idref="s2_3"/>
</nt>
<nt id="s2_500" cat="S">
<edge idref="s2_0"/>
<edge label="--" idref="s2_501"/>
<edge label="X" idref="s2_2"/>
<secedge label="OA" idref="s2_501"/>
</nt>
</nonterminals>
</graph>
</s>
</subcorpus></body></corpus>
