<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_text.dtd">
<paula version="1.1">
<header paula_id="doc.text" type="text"/>
<body>Ada doesn't trust the New York-based lab. She saw the moth with a lens (twice). Dr. Okafor doesn't trust labs either.</body>
</paula>
