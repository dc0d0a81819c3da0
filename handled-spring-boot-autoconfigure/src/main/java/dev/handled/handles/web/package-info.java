/** Built-in handles for what Spring's web stacks, Bean Validation, Security and the servers throw. */
@NullMarked
package dev.handled.handles.web;

import org.jspecify.annotations.NullMarked;
