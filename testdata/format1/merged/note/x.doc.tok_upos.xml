<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="x.doc.tok_upos"/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="upos" xml:base="x.doc.tok.xml">
<feat xlink:href="#tok_1" value="N"/>
<feat xlink:href="#tok_2" value="V"/>
<feat xlink:href="#tok_3" value="R"/>
<feat xlink:href="#tok_4" value="V"/>
<feat xlink:href="#tok_5" value="N"/>
<feat xlink:href="#tok_6" value="C"/>
<feat xlink:href="#tok_7" value="J"/>
<feat xlink:href="#tok_8" value="N"/>
<feat xlink:href="#tok_9" value="."/>
</featList>
</paula>
