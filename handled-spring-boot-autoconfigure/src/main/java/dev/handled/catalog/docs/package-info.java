/** Documents the declared problems, in springdoc's OpenAPI document and as catalogue pages. It has no public types. */
@NullMarked
package dev.handled.catalog.docs;

import org.jspecify.annotations.NullMarked;
