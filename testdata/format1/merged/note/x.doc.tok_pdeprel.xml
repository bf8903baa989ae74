<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="x.doc.tok_pdeprel"/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="pdeprel" xml:base="x.doc.tok.xml">
<feat xlink:href="#tok_1" value="DEP"/>
<feat xlink:href="#tok_2" value="DEP"/>
<feat xlink:href="#tok_3" value="DEP"/>
<feat xlink:href="#tok_4" value="DEP"/>
<feat xlink:href="#tok_5" value="DEP"/>
<feat xlink:href="#tok_6" value="DEP"/>
<feat xlink:href="#tok_7" value="DEP"/>
<feat xlink:href="#tok_8" value="DEP"/>
<feat xlink:href="#tok_9" value="DEP"/>
</featList>
</paula>
