<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="x.doc.tok_phead"/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="phead" xml:base="x.doc.tok.xml">
<feat xlink:href="#tok_1" value="4"/>
<feat xlink:href="#tok_2" value="4"/>
<feat xlink:href="#tok_3" value="4"/>
<feat xlink:href="#tok_4" value="0"/>
<feat xlink:href="#tok_5" value="4"/>
<feat xlink:href="#tok_6" value="8"/>
<feat xlink:href="#tok_7" value="8"/>
<feat xlink:href="#tok_8" value="5"/>
<feat xlink:href="#tok_9" value="4"/>
</featList>
</paula>
