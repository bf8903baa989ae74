<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><body><p n="1"><persName ref="#ada"><w pos="NNP">Ada</w></persName> <w>dis<hi rend="i">like</hi>s</w><pb n="2"></pb> <!-- sic --><w>R&amp;D</w><pc>.</pc></p></body></text></TEI>
