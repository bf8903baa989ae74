<syntax>
<s id="s0" href="#id(n0)">
<n id="n0" cat="S">
<edge label="H" href="#id(w0_0)"/>
<edge type="semantic" href="#id(w0_1)"/>
</n>
<w id="w0_0" word="Zoë" pos="NNP"/>
<w id="w0_1" word="said" pos="VBD"/>
<w id="w0_2" word="&quot;" pos="Q"/>
<w id="w0_3" word="don" pos="NN"/>
<w id="w0_4" word="'" pos="POS"/>
<w id="w0_5" word="t" pos="NN"/>
<w id="w0_6" word="&quot;" pos="Q"/>
<w id="w0_7" word="(" pos="LB"/>
<w id="w0_8" word="twice" pos="RB"/>
<w id="w0_9" word=")" pos="RB"/>
<w id="w0_10" word="&amp;" pos="CC"/>
<w id="w0_11" word="flew" pos="VBD"/>
<w id="w0_12" word="zum" pos="FW"/>
<w id="w0_13" word="Café" pos="NN"/>
<w id="w0_14" word="." pos="SENT"/>
</s>
<s id="s1" href="#id(n1)">
<n id="n1" cat="S">
<edge label="H" href="#id(w1_0)"/>
<edge type="semantic" href="#id(w1_1)"/>
</n>
<w id="w1_0" word="A" pos="DT"/>
<w id="w1_1" word="1/2" pos="CD"/>
<w id="w1_2" word="🦋" pos="SYM"/>
<w id="w1_3" word="fell" pos="VBD"/>
<w id="w1_4" word="." pos="SENT"/>
</s>
</syntax>
