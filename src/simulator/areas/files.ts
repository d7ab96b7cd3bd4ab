// The concepts of this area, which attach themselves when they are loaded.
import '../concepts/chunked-upload.ts';
import '../concepts/document-set.ts';
import '../concepts/file-versions.ts';
