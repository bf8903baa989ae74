<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="ud.doc.edep_func"/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="func" xml:base="ud.doc.edep.xml">
<feat xlink:href="#edep_1" value="nsubj"/>
<feat xlink:href="#edep_2" value="aux"/>
<feat xlink:href="#edep_3" value="advmod"/>
<feat xlink:href="#edep_4" value="obj"/>
<feat xlink:href="#edep_5" value="cc"/>
<feat xlink:href="#edep_6" value="conj"/>
<feat xlink:href="#edep_7" value="amod"/>
<feat xlink:href="#edep_8" value="conj"/>
<feat xlink:href="#edep_9" value="obj"/>
<feat xlink:href="#edep_10" value="punct"/>
</featList>
</paula>
