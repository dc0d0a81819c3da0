package dev.handled;

import java.util.List;

/**
 * An exception, record or enum that lists its own properties, and so needs no handle:
 *
 * <pre>{@code
 * class SoldOutException extends RuntimeException implements Handleable {
 *     public List<?> properties() {
 *         return List.of(ErrorKind.CONFLICT, new ErrorCode("sold_out"));
 *     }
 * }
 * }</pre>
 *
 * @since 0.1.0
 */
public interface Handleable {

    /**
     * Returns the properties, of which the first of a type wins. A value that is {@code Handleable} or a
     * {@link Throwable} is asked in turn. Null elements are skipped.
     */
    List<?> properties();
}
