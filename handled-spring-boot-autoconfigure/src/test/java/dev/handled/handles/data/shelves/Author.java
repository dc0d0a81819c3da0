package dev.handled.handles.data.shelves;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;

@Entity
public class Author {

    @Id
    public Long id;
}
