<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="ud_morph.doc.tok_Number"/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="Number" xml:base="ud.doc.tok.xml">
<feat xlink:href="#tok_1" value="Sing"/>
<feat xlink:href="#tok_2" value="Sing"/>
<feat xlink:href="#tok_9" value="Plur"/>
</featList>
</paula>
