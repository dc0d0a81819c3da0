/** The least that a user writes. */
@NullMarked
package consumer;

import org.jspecify.annotations.NullMarked;
