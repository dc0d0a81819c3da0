package dev.handled.web.shelves;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;

@Entity
public class Author {

    @Id
    public Long id;
}
