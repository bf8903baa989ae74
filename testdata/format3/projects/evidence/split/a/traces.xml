<corpus><body><s id="s1">
<graph root="n">
<terminals>
<t id="a" word="*" pos="-NONE-"/>
<t id="b" word="Hoot" pos="VB"/>
</terminals>
<nonterminals>
<nt id="n" cat="S">
<edge label="SB" idref="a"/>
<edge label="HD" idref="b"/>
</nt>
</nonterminals>
</graph>
</s></body></corpus>
