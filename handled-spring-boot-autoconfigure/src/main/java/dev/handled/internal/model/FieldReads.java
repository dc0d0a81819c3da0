package dev.handled.internal.model;

/** Says how a format has used the fields of the object that it was given. */
public interface FieldReads {

    /** For an {@code UpstreamFormat}: its whole input is known, so its reads need not be watched. */
    FieldReads UNWATCHED = new FieldReads() {
        @Override
        public boolean byName(String name) {
            return false;
        }

        @Override
        public int maxCopies(String name) {
            return Integer.MAX_VALUE;
        }
    };

    /** Whether the format asked for this very field, and so may have given it another name. */
    boolean byName(String name);

    /** Returns how many copies of this field the format's result can be expected to have. */
    int maxCopies(String name);
}
