<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="ud.doc.dep_func"/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="func" xml:base="ud.doc.dep.xml">
<feat xlink:href="#dep_1" value="nsubj"/>
<feat xlink:href="#dep_2" value="aux"/>
<feat xlink:href="#dep_3" value="advmod"/>
<feat xlink:href="#dep_4" value="obj"/>
<feat xlink:href="#dep_5" value="cc"/>
<feat xlink:href="#dep_6" value="amod"/>
<feat xlink:href="#dep_7" value="conj"/>
<feat xlink:href="#dep_8" value="punct"/>
</featList>
</paula>
