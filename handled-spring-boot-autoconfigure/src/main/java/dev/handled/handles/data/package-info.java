/** Built-in handles for databases, reached through JDBC or JPA. */
@NullMarked
package dev.handled.handles.data;

import org.jspecify.annotations.NullMarked;
