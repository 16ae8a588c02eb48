"""Writes trees.json: scikit-learn's boosted trees on a small seeded table, and Fisher's (1936) irises as scikit-learn ships them."""
import json
from pathlib import Path

import numpy as np
import sklearn
from sklearn.datasets import load_iris
from sklearn.ensemble import AdaBoostClassifier, ExtraTreesClassifier, GradientBoostingClassifier, RandomForestClassifier
from sklearn.tree import DecisionTreeClassifier

random = np.random.default_rng(0)
y = np.arange(150) % 3
x = (random.normal(size=(150, 4)) + 1.2 * np.eye(4)[y]).round(3)
unseen = (1.5 * random.normal(size=(40, 4))).round(3)


def gradient(labels):
    model = GradientBoostingClassifier(n_estimators=8, max_depth=2, min_samples_leaf=12, criterion="squared_error", random_state=0)
    return model.fit(x, labels).predict_proba(x).round(5).tolist()


def adaboost(labels):
    model = AdaBoostClassifier(DecisionTreeClassifier(max_depth=2), n_estimators=10, algorithm="SAMME", random_state=0).fit(x, labels)
    return {"votes": model.estimator_weights_.round(5).tolist(), "answers": model.predict(x).tolist()}


def forest(kind):
    return kind(3000, random_state=0).fit(x, y).predict_proba(unseen).round(3).tolist()


iris = load_iris()
Path(__file__).with_suffix(".json").write_text(json.dumps({
    "versions": {"numpy": np.__version__, "scikit-learn": sklearn.__version__},
    "x": x.tolist(), "y": y.tolist(), "unseen": unseen.tolist(),
    "gradient3": gradient(y), "gradient2": gradient(y % 2), "adaboost3": adaboost(y), "adaboost2": adaboost(y % 2),
    "random-forest": forest(RandomForestClassifier), "extra-trees": forest(ExtraTreesClassifier),
    "iris": iris.data.tolist(), "species": iris.target.tolist(),
}, separators=(",", ":")) + "\n")
