<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="x.doc.dep_func"/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="func" xml:base="x.doc.dep.xml">
<feat xlink:href="#dep_1" value="DEP"/>
<feat xlink:href="#dep_2" value="DEP"/>
<feat xlink:href="#dep_3" value="DEP"/>
<feat xlink:href="#dep_4" value="DEP"/>
<feat xlink:href="#dep_5" value="DEP"/>
<feat xlink:href="#dep_6" value="DEP"/>
<feat xlink:href="#dep_7" value="DEP"/>
<feat xlink:href="#dep_8" value="DEP"/>
</featList>
</paula>
