package dev.handled.internal.model;

/** The error behind an example in the documents. An example is false if a format has asked for it, expecting a real exception. */
public class MadeUpError {

    private boolean read;

    public void markRead() {
        read = true;
    }

    public boolean wasRead() {
        return read;
    }
}
