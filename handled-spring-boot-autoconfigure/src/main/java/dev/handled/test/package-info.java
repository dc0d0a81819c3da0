/** The starter's answers for a controller test that has no application context. */
@NullMarked
package dev.handled.test;

import org.jspecify.annotations.NullMarked;
