/** The carrier that sells shipping labels, and an embedded stand-in for it. */
@NullMarked
package dev.handled.sample.carrier;

import org.jspecify.annotations.NullMarked;
