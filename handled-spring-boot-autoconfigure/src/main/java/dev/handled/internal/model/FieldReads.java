package dev.handled.internal.model;

/** Says how a format has used the fields of the object that it was given. */
public interface FieldReads {

    /** For a format whose result has no other source than that object. */
    FieldReads ANY = new FieldReads() {
        @Override
        public boolean byName(String name) {
            return false;
        }

        @Override
        public int places(String name) {
            return Integer.MAX_VALUE;
        }
    };

    /** Whether the format asked for this very field, and so may have given it another name. */
    boolean byName(String name);

    /** Returns the number of places in the result that the format's reads explain. */
    int places(String name);
}
