-- A store of schema version 1. Every later release must read it, so this file never changes.
PRAGMA application_id = 1297107278;
PRAGMA user_version = 1;
CREATE TABLE records (rules INTEGER, lattice INTEGER, seed INTEGER, side REAL, step REAL, eta REAL, length REAL,
    radius REAL, area_mean INTEGER, theta REAL, phi REAL, mean REAL NOT NULL,
    n_max INTEGER, points_max INTEGER, clusters_max INTEGER, chained_max INTEGER,
    n_min INTEGER, points_min INTEGER, clusters_min INTEGER, chained_min INTEGER,
    PRIMARY KEY (rules, lattice, seed, side, step, eta, length, radius, area_mean, theta, phi)) WITHOUT ROWID;
INSERT INTO records VALUES (1, 0, 0, 4, 0.1, 0.5, 100, 0.5, 0, 0, 0, 12.25, 50, 30, 3, 0, 1, 70, 7, 1);
