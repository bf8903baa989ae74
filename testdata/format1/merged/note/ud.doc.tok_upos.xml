<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="ud.doc.tok_upos"/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="upos" xml:base="ud.doc.tok.xml">
<feat xlink:href="#tok_1" value="PROPN"/>
<feat xlink:href="#tok_2" value="AUX"/>
<feat xlink:href="#tok_3" value="PART"/>
<feat xlink:href="#tok_4" value="VERB"/>
<feat xlink:href="#tok_5" value="SYM"/>
<feat xlink:href="#tok_6" value="CCONJ"/>
<feat xlink:href="#tok_7" value="VERB"/>
<feat xlink:href="#tok_8" value="ADJ"/>
<feat xlink:href="#tok_9" value="NOUN"/>
<feat xlink:href="#tok_10" value="PUNCT"/>
</featList>
</paula>
