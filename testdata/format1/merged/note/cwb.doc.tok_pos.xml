<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="cwb.doc.tok_pos"/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="pos" xml:base="cwb.doc.tok.xml">
<feat xlink:href="#tok_1" value="NP"/>
<feat xlink:href="#tok_2" value="NN"/>
<feat xlink:href="#tok_3" value="POS"/>
<feat xlink:href="#tok_4" value="NN"/>
<feat xlink:href="#tok_5" value="VV"/>
<feat xlink:href="#tok_6" value="SYM"/>
<feat xlink:href="#tok_7" value="CC"/>
<feat xlink:href="#tok_8" value="NNS"/>
<feat xlink:href="#tok_9" value="SENT"/>
</featList>
</paula>
