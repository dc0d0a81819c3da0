/** Retries or dead-letters a Kafka record by the decision about its failure. It uses only the starter's public types. */
@NullMarked
package dev.handled.kafka;

import org.jspecify.annotations.NullMarked;
